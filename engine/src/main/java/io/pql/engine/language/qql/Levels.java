package io.pql.engine.language.qql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Optimizer;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import java.util.ArrayList;
import java.util.List;

/** Plans the selected lists of a statement, and finds the columns of its answer. */
final class Levels {
  /** A column of the answer. */
  record Column(String label, ValueType type) {}

  /** The rows that a list belongs to. */
  private record Owners(Plan plan, List<OrderKey> order, List<Symbol> identity) {}

  final List<Column> columns = new ArrayList<>();
  private final Derivations derivations;
  private final ListPlans plans;
  private final String metaclass;
  final Level root;

  Levels(Output.Rows statement, Binder binder) {
    this.derivations = binder.derivations;
    this.plans = binder.plans;
    this.metaclass = statement.label();
    this.root = level(statement, new Owners(Plan.Listed.ONE_ROW, List.of(), List.of()), "");
  }

  /** {@code path} is empty or ends with a dot. */
  private Level level(Output.Rows list, Owners owners, String path) {
    Source source = list.source();
    Owners rows =
        source == null
            ? owners
            : new Owners(
                plans.joined(owners.plan, source),
                follows(source, owners.order)
                    ? source.order()
                    : Lists.concat(owners.order, source.order()),
                Lists.concat(owners.identity, source.identity()));
    List<Symbol> read = new ArrayList<>(rows.identity);
    List<Level> lists = new ArrayList<>();
    List<Level.Slot> slots = slots(list.items(), rows, Exprs.TRUE, path, read, lists);
    Plan plan =
        ListPlans.sorted(
            derivations.ensure(
                rows.plan, Lists.concat(read, Lists.map(rows.order, OrderKey::symbol))),
            rows.order);
    String scope = metaclass + "." + path;
    return new Level(
        scope.substring(0, scope.length() - 1),
        new Query(Optimizer.optimize(plan), read),
        rows.identity.size(),
        slots,
        lists);
  }

  /** Whether its own ids put its owners in order too, as those of events do their traces. */
  private static boolean follows(Source source, List<OrderKey> owners) {
    return source.steps().get(0) instanceof Source.Read read
        && read.ties().size() == 1
        && read.scan().idOf(read.ties().get(0).own()) != null
        && owners.equals(Source.ascending(List.of(read.ties().get(0).outer())))
        && source.order().equals(Source.ascending(List.of(read.scan().symbols().get(0))))
        && read.scan().idOf(read.scan().symbols().get(0)) != null;
  }

  private List<Level.Slot> slots(
      List<Output> items,
      Owners rows,
      Expr isPresent,
      String path,
      List<Symbol> read,
      List<Level> lists) {
    List<Level.Slot> slots = new ArrayList<>();
    for (Output item : items) {
      String label = path + item.label();
      if (item instanceof Output.Cell cell) {
        slots.add(new Level.Cell(item.label(), read.size(), columns.size()));
        columns.add(new Column(label, cell.value().type()));
        read.add(cell.value());
      } else if (item instanceof Output.Related related) {
        int column = read.size();
        read.add(related.presence());
        Expr both = Exprs.and(List.of(isPresent, Exprs.not(Exprs.isNull(related.presence()))));
        slots.add(
            new Level.Related(
                item.label(),
                column,
                slots(related.items(), rows, both, label + ".", read, lists)));
      } else {
        Plan present =
            isPresent.equals(Exprs.TRUE)
                ? rows.plan
                : new Plan.Filter(
                    derivations.ensure(rows.plan, Exprs.symbols(isPresent)),
                    Exprs.conjuncts(isPresent));
        slots.add(new Level.Listing(item.label(), lists.size()));
        lists.add(
            level((Output.Rows) item, new Owners(present, rows.order, rows.identity), label + "."));
      }
    }
    return slots;
  }
}
