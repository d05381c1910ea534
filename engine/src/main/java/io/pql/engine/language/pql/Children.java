package io.pql.engine.language.pql;

import io.pql.engine.expr.ScanFrame;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Split;
import io.pql.engine.value.IntList;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists the children of components: those that pass the filter, in the order the query gives. */
final class Children {
  /**
   * The children of parent {@code p} are the rows from {@code starts[p]} up to {@code starts[p +
   * 1]}.
   */
  record Lists(int[] rows, int[] starts) {
    int size() {
      return starts[starts.length - 1];
    }
  }

  /** How many rows are worked on at a time, where the parents allow a choice. */
  private static final int WINDOW = 8192;

  private final Dataset data;
  private final TreeFilter filter;
  private final BitSet allLogs = new BitSet();

  /** For each scope, the sort keys that single components have a value of: not the aggregates. */
  private final List<Ordering> orderings = new ArrayList<>();

  Children(PqlPlan plan, Split split, Worker worker) {
    data = plan.data();
    allLogs.set(0, data.size(Scope.LOG));
    filter = new TreeFilter(plan.where(), split, worker);
    for (PqlPlan.Level level : plan.levels()) {
      List<PqlPlan.SortKey> plain = new ArrayList<>();
      for (PqlPlan.SortKey key : level.order()) {
        if (plan.grouped()
            && key.term().collect(Term.Aggregate.class, new ArrayList<>()).isEmpty()) {
          plain.add(key);
        }
      }
      orderings.add(new Ordering(plain, worker));
    }
  }

  /** The logs, as the children of one parent. */
  Lists logs() {
    IntList rows = new IntList();
    addKept(filter.kept(Scope.LOG), 0, data.size(Scope.LOG), rows);
    return new Lists(rows.array(), new int[] {0, rows.size()});
  }

  /** The children of {@code parents[from]} up to {@code parents[to]}, in file order. */
  Lists of(Scope scope, int[] parents, int from, int to) {
    int[] ranges = data.starts(scope, scope.child());
    BitSet kept = filter.kept(scope.child());
    int most = 0;
    for (int i = from; kept == null && i < to; i++) {
      most += ranges[parents[i] + 1] - ranges[parents[i]];
    }
    IntList rows = new IntList(most);
    int[] starts = new int[to - from + 1];
    for (int i = from; i < to; i++) {
      addKept(kept, ranges[parents[i]], ranges[parents[i] + 1], rows);
      starts[i - from + 1] = rows.size();
    }
    return new Lists(rows.array(), starts);
  }

  private static void addKept(@Nullable BitSet kept, int from, int to, IntList rows) {
    if (kept == null) {
      rows.addRange(from, to);
    } else if (to - from > Long.SIZE) {
      // A copy, or the search for a set bit would run on far past the range.
      BitSet own = kept.get(from, to);
      for (int at = own.nextSetBit(0); at >= 0; at = own.nextSetBit(at + 1)) {
        rows.add(from + at);
      }
    } else {
      for (int row = from; row < to; row++) {
        if (kept.get(row)) {
          rows.add(row);
        }
      }
    }
  }

  /**
   * The lists of some logs in the order of their scope, as merging by position and variants need
   * it.
   */
  Lists ordered(Scope scope, Lists lists, BitSet logs) {
    Ordering ordering = orderings.get(scope.depth());
    if (ordering.isEmpty() || logs.isEmpty()) {
      return lists;
    }
    ScanFrame frame = new ScanFrame(data, scope);
    SortOperator sort =
        ordering.over(
            lists.size(),
            from -> {
              frame.rows().set(lists.rows(), from, lists.size());
              return frame;
            });
    int[] order = new int[lists.size()];
    Arrays.setAll(order, index -> index);
    for (int list = 0; list + 1 < lists.starts().length; list++) {
      int start = lists.starts()[list];
      int end = lists.starts()[list + 1];
      if (start < end && logs.get(Dataset.owner(data.firstRows(scope), lists.rows()[start], 0))) {
        sort.sort(order, start, end);
      }
    }
    Arrays.setAll(order, index -> lists.rows()[order[index]]);
    return new Lists(order, lists.starts());
  }

  /**
   * The ordered descendants at {@code target} of each of {@code rows[from]} up to {@code rows[to]}.
   */
  private Lists descendants(Scope scope, Scope target, int[] rows, int from, int to) {
    Lists children = ordered(scope.child(), of(scope, rows, from, to), allLogs);
    if (scope.child() == target) {
      return children;
    }
    Lists below = descendants(scope.child(), target, children.rows(), 0, children.size());
    int[] starts = new int[to - from + 1];
    Arrays.setAll(starts, parent -> below.starts()[children.starts()[parent]]);
    return new Lists(below.rows(), starts);
  }

  /**
   * The end of a run of nodes, from {@code from} on, with about a window of rows at {@code target}.
   */
  int windowEnd(Nodes nodes, int from, Scope target) {
    int[] ranges = data.starts(nodes.scope, target);
    int to = from;
    for (long rows = 0; to < nodes.size() && rows < WINDOW; to++) {
      rows++;
      for (int at = nodes.start(to); at < nodes.start(to + 1); at++) {
        rows += ranges[nodes.members[at] + 1] - ranges[nodes.members[at]];
      }
    }
    return to;
  }

  /** Whether lists are sorted, which takes buffers that threads cannot share. */
  boolean areOrdered() {
    for (Ordering ordering : orderings) {
      if (!ordering.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Whether the descendants at {@code target} are all the children, in file order. */
  private boolean areAsStored(Scope scope, Scope target) {
    return scope.child() == target
        && filter.kept(target) == null
        && orderings.get(target.depth()).isEmpty();
  }

  /** Whether the children of one component are neighbours, with all their own in file order. */
  boolean areRanges(Nodes singles, Scope target) {
    int last = singles.size() - 1;
    // Children that are not sorted ascend, so the two at the ends tell if any is left out.
    return last >= 0
        && orderings.get(singles.scope.depth()).isEmpty()
        && singles.members[last] - singles.members[0] == last
        && areAsStored(singles.scope, target);
  }

  /**
   * Adds the descendants of about a window of nodes, each with one member, and where each's end.
   */
  void addDescendants(Nodes singles, Scope target, int from, int most, IntList rows, IntList ends) {
    if (areAsStored(singles.scope, target)) {
      int[] ranges = data.starts(singles.scope, target);
      // Neighbours are added as one range: most lists are too short for a loop of their own.
      int first = ranges[singles.members[from]];
      int end = first;
      for (int node = from;
          node < most && rows.size() + end - first + node - from < WINDOW;
          node++) {
        int member = singles.members[node];
        if (ranges[member] != end) {
          rows.addRange(first, end);
          first = ranges[member];
        }
        end = ranges[member + 1];
        ends.add(rows.size() + end - first);
      }
      rows.addRange(first, end);
      return;
    }
    int to = Math.min(most, windowEnd(singles, from, target));
    Lists lists = descendants(singles.scope, target, singles.members, from, to);
    rows.addAll(lists.rows(), 0, lists.size());
    ends.addAll(lists.starts(), 1, lists.starts().length);
  }
}
