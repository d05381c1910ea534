package io.pql.engine.language.qql;

import io.pql.engine.operator.SortOrder;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Symbol;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a list, for all its owners at once. {@link ListPlans} makes plans of it.
 *
 * @param order a total order of the rows of one owner
 * @param identity what tells those rows apart
 * @param trace a column of the owner with the id of the trace that all its rows lie in, if there is
 *     one
 */
record Source(
    List<Step> steps, List<OrderKey> order, List<Symbol> identity, @Nullable Symbol trace) {
  /** One of its own columns, and the owner's that it must equal. */
  record Tie(Symbol own, Symbol outer, boolean matchesNull) {}

  /** Each step after the first works within the rows of each owner. */
  sealed interface Step {
    /** The columns that it reads, its own or outer ones. */
    Collection<Symbol> uses();

    default Collection<Symbol> makes() {
      return List.of();
    }
  }

  /** The rows of a table that are tied to the owner. */
  record Read(Plan.Scan scan, List<Tie> ties) implements Step {
    @Override
    public Collection<Symbol> uses() {
      return List.of();
    }

    @Override
    public Collection<Symbol> makes() {
      return scan.symbols();
    }
  }

  /** The numbers from 1 up to a value of the owner. */
  record Count(Symbol number, Symbol last) implements Step {
    @Override
    public Collection<Symbol> uses() {
      return List.of(last);
    }

    @Override
    public Collection<Symbol> makes() {
      return List.of(number);
    }
  }

  /**
   * Narrows the rows to those that have some more values of the owner, such as the keys of a group.
   */
  record Within(List<Tie> ties) implements Step {
    @Override
    public Collection<Symbol> uses() {
      return Lists.map(ties, Tie::own);
    }
  }

  /** Keeps the rows that pass. */
  record Keep(List<Expr> conditions) implements Step {
    @Override
    public Collection<Symbol> uses() {
      return Exprs.symbols(conditions);
    }
  }

  /** Keeps some rows by their place among those with the same keys. */
  record Page(List<Symbol> keys, List<OrderKey> order, long offset, long count) implements Step {
    @Override
    public Collection<Symbol> uses() {
      return Lists.concat(keys, Lists.map(order, OrderKey::symbol));
    }
  }

  /** A row for each group. Calls are added for as long as its block is being bound. */
  record Group(List<Symbol> keys, Map<Symbol, AggregateCall> calls) implements Step {
    @Override
    public Collection<Symbol> uses() {
      return Lists.concat(
          keys, calls.values().stream().flatMap(call -> call.inputs().stream()).toList());
    }

    @Override
    public Collection<Symbol> makes() {
      return Lists.concat(keys, calls.keySet());
    }
  }

  /** Puts the rows of a list in the place of each row that owns them. */
  record Expand(Source inner) implements Step {
    @Override
    public Collection<Symbol> uses() {
      return Lists.concat(inner.uses(), Lists.map(inner.ties(), Tie::outer));
    }

    @Override
    public Collection<Symbol> makes() {
      return inner.own();
    }
  }

  /** One in the order of a key. */
  static Source of(Step first, List<Symbol> key, @Nullable Symbol trace) {
    return new Source(List.of(first), ascending(key), key, trace);
  }

  static List<OrderKey> ascending(List<Symbol> symbols) {
    return Lists.map(symbols, symbol -> new OrderKey(symbol, SortOrder.nullsHigh(false)));
  }

  Source then(Step step) {
    return new Source(Lists.concat(steps, List.of(step)), order, identity, trace);
  }

  Source keeping(List<Expr> conditions) {
    return conditions.isEmpty() ? this : then(new Keep(conditions));
  }

  /** The order so far breaks ties. */
  Source sortedBy(List<OrderKey> keys) {
    return new Source(steps, Lists.concat(keys, order), identity, trace);
  }

  Source grouped(Group group) {
    return new Source(then(group).steps, ascending(group.keys), group.keys, trace);
  }

  Source expanded(Source inner) {
    return new Source(
        then(new Expand(inner)).steps,
        Lists.concat(order, inner.order),
        Lists.concat(identity, inner.identity),
        null);
  }

  /** As it is now, whatever calls are added to its groups later. */
  Source frozen() {
    return new Source(
        Lists.map(
            steps,
            step ->
                step instanceof Group group
                    ? new Group(group.keys, new LinkedHashMap<>(group.calls))
                    : step instanceof Expand expand ? new Expand(expand.inner.frozen()) : step),
        order,
        identity,
        trace);
  }

  List<Symbol> uses() {
    return steps.stream().flatMap(step -> step.uses().stream()).toList();
  }

  Set<Symbol> own() {
    return steps.stream().flatMap(step -> step.makes().stream()).collect(Collectors.toSet());
  }

  List<Tie> ties() {
    return steps.stream()
        .flatMap(
            step ->
                (step instanceof Read read
                        ? read.ties
                        : step instanceof Within within ? within.ties : List.<Tie>of())
                    .stream())
        .toList();
  }
}
