package io.pql.engine.language.qql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.qql.Source.Tie;
import io.pql.engine.operator.stream.JoinOperator.Kind;
import io.pql.engine.operator.stream.WindowFunctions;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Composed;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Extension;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Optimizer;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Plans;
import io.pql.engine.relational.Symbol;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Plans a list once, and joins it to its owners. If it reads outer values, it is planned for each
 * distinct combination of them, so that no step is correlated.
 */
final class ListPlans {
  /** The rows of a list, which belong to the owners that their ties lead to. */
  private record Rows(Plan plan, List<Tie> ties) {
    List<Symbol> partition() {
      return ties.stream().map(Tie::own).distinct().toList();
    }
  }

  private final Derivations derivations;

  ListPlans(Derivations derivations) {
    this.derivations = derivations;
  }

  /** What a list needs of its owner, if these columns are then read from its rows. */
  List<Symbol> inputs(Source source, Collection<Symbol> read) {
    return Lists.concat(Lists.map(source.ties(), Tie::outer), outer(source, read));
  }

  private Set<Symbol> outer(Source source, Collection<Symbol> read) {
    return derivations.outer(Lists.concat(source.uses(), read), source.own());
  }

  /** The rows of the list, each with the columns of its owner. */
  Plan joined(Plan owners, Source source) {
    Rows rows = rows(owners, source, List.of());
    if (rows.ties.isEmpty() && owners.equals(Plan.Listed.ONE_ROW)) {
      return rows.plan;
    }
    List<Symbol> borrowed =
        rows.ties.stream().filter(tie -> tie.own().equals(tie.outer())).map(Tie::own).toList();
    if (!borrowed.isEmpty()) {
      rows = renamed(rows);
      // A union of one input is how a plan hides columns.
      rows =
          new Rows(
              new Plan.Union(
                  rows.plan.symbols().stream()
                      .filter(symbol -> !borrowed.contains(symbol))
                      .toList(),
                  List.of(rows.plan)),
              rows.ties);
    }
    return join(Kind.INNER, derivations.ensure(owners, Lists.map(rows.ties, Tie::outer)), rows);
  }

  /**
   * Makes aggregates of the list columns of its owners. They are null for an owner without rows.
   */
  void aggregate(Source list, Map<Symbol, AggregateCall> calls) {
    Source source = list.frozen();
    Collection<Symbol> read = new Source.Group(List.of(), calls).uses();
    derivations.add(
        List.copyOf(calls.keySet()),
        inputs(source, read),
        (owners, lean) -> {
          Rows all = rows(lean, source, read);
          Rows rows = renamed(new Rows(derivations.ensure(all.plan, read), all.ties));
          return join(
              Kind.LEFT,
              owners,
              new Rows(new Plan.Group(rows.plan, rows.partition(), calls), rows.ties));
        });
  }

  /** Makes the columns of a table those of the rows that are tied to one of its rows. */
  void lookUp(Plan.Scan scan, List<Tie> ties) {
    derivations.add(
        scan.symbols(),
        Lists.map(ties, Tie::outer),
        (owners, lean) -> join(Kind.LEFT, owners, new Rows(scan, ties)));
  }

  /** The two sides of a join must have no column in common. */
  private static Rows renamed(Rows rows) {
    List<Tie> ties =
        Lists.map(
            rows.ties,
            tie ->
                new Tie(
                    new Symbol(tie.own().name(), tie.own().type()),
                    tie.outer(),
                    tie.matchesNull()));
    return new Rows(
        Extension.define(rows.plan, Lists.map(ties, Tie::own), Lists.map(rows.ties, Tie::own)),
        ties);
  }

  private static Plan join(Kind kind, Plan owners, Rows rows) {
    return Plan.Join.on(
        kind,
        owners,
        rows.plan,
        Lists.map(
            rows.ties,
            tie ->
                Exprs.test(
                    tie.matchesNull() ? Expr.Form.Kind.NOT_DISTINCT : Expr.Form.Kind.EQUAL,
                    tie.outer(),
                    tie.own())));
  }

  private Rows rows(Plan owners, Source source, Collection<Symbol> read) {
    Rows rows = start(owners, source.steps().get(0), outer(source, read));
    for (Source.Step step : source.steps().subList(1, source.steps().size())) {
      if (step instanceof Source.Expand expand) {
        rows = new Rows(joined(rows.plan, expand.inner()), rows.ties);
        continue;
      }
      Plan plan = derivations.ensure(rows.plan, step.uses());
      if (step instanceof Source.Keep keep) {
        plan = new Plan.Filter(plan, keep.conditions());
      } else if (step instanceof Source.Page page) {
        plan =
            paged(
                plan,
                Lists.concat(rows.partition(), page.keys()).stream().distinct().toList(),
                page);
      } else if (step instanceof Source.Group group) {
        List<Symbol> keys =
            Lists.concat(rows.partition(), group.keys()).stream().distinct().toList();
        Map<Symbol, AggregateCall> calls = new LinkedHashMap<>(group.calls());
        keys.forEach(calls::remove);
        plan = new Plan.Group(plan, keys, calls);
      }
      rows =
          new Rows(
              plan,
              step instanceof Source.Within within
                  ? Lists.concat(rows.ties, within.ties())
                  : rows.ties);
    }
    return rows;
  }

  private Rows start(Plan owners, Source.Step first, Set<Symbol> outer) {
    if (first instanceof Source.Read read && outer.isEmpty()) {
      return new Rows(read.scan(), read.ties());
    }
    List<Symbol> tied =
        first instanceof Source.Read read ? Lists.map(read.ties(), Tie::outer) : List.of();
    List<Symbol> keys = Lists.concat(tied, outer).stream().distinct().toList();
    Plan distinct = new Plan.Group(derivations.ensure(owners, keys), keys, Map.of());
    Plan plan =
        first instanceof Source.Count count
            ? new Plan.Lateral(distinct, new Plan.Series(count.number(), count.last()), false)
            : join(
                Kind.INNER,
                distinct,
                new Rows(((Source.Read) first).scan(), ((Source.Read) first).ties()));
    return new Rows(plan, Lists.map(keys, key -> new Tie(key, key, true)));
  }

  private static Plan paged(Plan rows, List<Symbol> partition, Source.Page page) {
    if (partition.isEmpty()) {
      return new Plan.Limit(sorted(rows, page.order()), page.offset(), page.count());
    }
    Symbol place = new Symbol("place", ValueType.INTEGER);
    return new Plan.Filter(
        Composed.ranked(rows, partition, page.order(), WindowFunctions.Ranking.ROW_NUMBER, place),
        List.of(
            Exprs.test(
                Expr.Form.Kind.LESS_OR_EQUAL, place, Exprs.integer(page.offset() + page.count())),
            Exprs.test(Expr.Form.Kind.GREATER, place, Exprs.integer(page.offset()))));
  }

  /** Rows that come by their ids need no sort, and so they stream. */
  static Plan sorted(Plan rows, List<OrderKey> order) {
    List<Symbol> ascending = Plans.ascending(Optimizer.optimize(rows));
    return order.stream()
            .allMatch(key -> !key.order().descending() && ascending.contains(key.symbol()))
        ? rows
        : new Plan.Sort(rows, order);
  }
}
