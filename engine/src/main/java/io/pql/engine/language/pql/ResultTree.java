package io.pql.engine.language.pql;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.store.Split;
import io.pql.engine.value.IntList;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Makes the nodes of a result, a level and a window of parents at a time. For one pass only. */
final class ResultTree {
  private final PqlPlan plan;
  private final Cancellation cancellation;

  private final Children children;
  private final Aggregator aggregator;
  private final Agreement agreement;
  private final List<Grouper> groupers = new ArrayList<>();
  private final List<Ordering> orderings = new ArrayList<>();
  private final Rows frameRows = new Rows();

  /** Evaluates the where clause; all else waits until it is asked for. */
  ResultTree(PqlPlan plan, Split split, Worker worker) {
    this.plan = plan;
    cancellation = worker.cancellation();
    children = new Children(plan, split, worker);
    aggregator = new Aggregator(worker);
    agreement = new Agreement(plan, worker);
    for (Scope scope : Scope.values()) {
      groupers.add(new Grouper(scope, plan.level(scope).grouping(), children, worker));
      orderings.add(new Ordering(plan.level(scope).order(), worker));
    }
  }

  /** The rows of the components that the result has at a scope. */
  BitSet rowsAt(Scope scope) {
    BitSet rows = new BitSet();
    collect(logs(), scope, rows);
    return rows;
  }

  private void collect(Nodes nodes, Scope scope, BitSet rows) {
    if (nodes.scope == scope) {
      for (int at = 0; at < nodes.start(nodes.size()); at++) {
        rows.set(nodes.members[at]);
      }
      return;
    }
    int from = 0;
    while (from < nodes.size()) {
      Nodes window = children(nodes, from);
      collect(window, scope, rows);
      from += window.parentCount();
    }
  }

  Frame frame(Nodes nodes, int from, int most) {
    cancellation.check();
    return new NodeFrame(
        aggregator, agreement, nodes, from, Math.min(most, nodes.size() - from), frameRows);
  }

  Nodes logs() {
    Children.Lists logs = children.logs();
    return finish(new Nodes(Scope.LOG, null, 0, logs.starts(), logs.rows(), null), logs.starts());
  }

  /** The children of node {@code from}, and of as many after it as make a good portion of work. */
  Nodes children(Nodes parents, int from) {
    cancellation.check();
    Scope scope = parents.scope.child();
    int to = children.windowEnd(parents, from, scope);
    Children.Lists lists =
        children.of(parents.scope, parents.members, parents.start(from), parents.start(to));
    lists = children.ordered(scope, lists, plan.level(scope).grouping().byPosition());
    int[] bounds = new int[to - from + 1];
    for (int parent = from; parent <= to; parent++) {
      bounds[parent - from] = lists.starts()[parents.start(parent) - parents.start(from)];
    }
    return finish(new Nodes(scope, parents, from, bounds, lists.rows(), null), lists.starts());
  }

  /** Groups, orders, skips and limits, within each parent. */
  private Nodes finish(Nodes singles, int[] listStarts) {
    int depth = singles.scope.depth();
    if (singles.scope == Scope.LOG && singles.size() == 0) {
      // Implicit groups exist even without members, but only inside a parent.
      return singles;
    }
    Nodes nodes = groupers.get(depth).group(singles, listStarts);
    PqlPlan.Level level = plan.level(singles.scope);
    if (level.isUnsorted()) {
      return nodes;
    }
    SortOperator sort =
        level.order().isEmpty()
            ? null
            : orderings.get(depth).over(nodes.size(), from -> frame(nodes, from, Rows.BATCH));
    IntList order = new IntList(nodes.size());
    int[] bounds = new int[nodes.bounds.length];
    for (int parent = 0; parent < nodes.parentCount(); parent++) {
      int count = nodes.bounds[parent + 1] - nodes.bounds[parent];
      int wanted = (int) Math.min(count, (long) level.offset() + level.limit());
      int skipped = Math.min(level.offset(), wanted);
      int start = order.size();
      order.addRange(nodes.bounds[parent], nodes.bounds[parent] + (sort == null ? wanted : count));
      if (sort != null) {
        sort.sortLeast(order.array(), start, start + count, wanted);
      }
      System.arraycopy(order.array(), start + skipped, order.array(), start, wanted - skipped);
      order.truncate(start + wanted - skipped);
      bounds[parent + 1] = order.size();
    }
    return nodes.pick(order.array(), bounds);
  }
}
