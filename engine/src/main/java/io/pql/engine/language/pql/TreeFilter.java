package io.pql.engine.language.pql;

import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.RowTest;
import io.pql.engine.store.Components;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.NamedLog;
import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The components that a where clause keeps: those that some binding of all its variables passes
 * through. A component without children takes part with a missing child.
 */
final class TreeFilter {
  private final Dataset data;
  private final Worker worker;

  /** The kept rows of each scope, down to the lowest that the condition decides on. */
  private final List<BitSet> kept = new ArrayList<>();

  TreeFilter(@Nullable Term condition, Split split, Worker worker) {
    this.data = worker.data();
    this.worker = worker;
    if (condition == null && split.isWhole()) {
      return;
    }
    BitSet logs = new BitSet();
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      logs.set(log, split.touches(data, log));
    }
    kept.add(logs);
    List<Conjunct> conjuncts = condition == null ? List.of() : Conjunct.split(condition);
    for (Conjunct conjunct : conjuncts) {
      if (conjunct.subject() != Scope.LOG) {
        narrowTo(split);
      }
      extend(kept, conjunct.subject());
      if (conjunct.isOnOnePath()) {
        scan(conjunct);
      } else {
        WitnessSearch.Picked picked = WitnessSearch.Picked.of(conjunct, worker);
        testLeaves(kept, own -> new WitnessSearch(conjunct, picked, own)::retain);
      }
    }
    narrowTo(split);
    dropEmptied(kept, Scope.LOG);
  }

  private void narrowTo(Split split) {
    if (!split.isWhole()) {
      extend(kept, Scope.TRACE);
      BitSet traces = kept.get(Scope.TRACE.depth());
      traces.clear(0, split.first(data, Scope.TRACE));
      traces.clear(split.end(data, Scope.TRACE), data.size(Scope.TRACE));
    }
  }

  /** The kept rows of a scope, or null if every child of a kept parent is kept. */
  @Nullable BitSet kept(Scope scope) {
    return scope.depth() < kept.size() ? kept.get(scope.depth()) : null;
  }

  /** The logs, with only what is kept of each. There must be a condition. */
  List<NamedLog> keptLogs() {
    List<BitSet> levels = new ArrayList<>(kept);
    extend(levels, Scope.EVENT);
    return Components.cut(data, levels);
  }

  /** Adds the children of the lowest rows, until {@code scope} is reached. */
  private void extend(List<BitSet> levels, Scope scope) {
    while (levels.size() <= scope.depth()) {
      Scope parent = Scope.values()[levels.size() - 1];
      int[] starts = data.starts(parent, parent.child());
      BitSet parents = levels.get(parent.depth());
      BitSet children = new BitSet(data.size(parent.child()));
      int from = parents.nextSetBit(0);
      while (from >= 0) {
        int to = parents.nextClearBit(from);
        children.set(starts[from], starts[to]);
        from = parents.nextSetBit(to);
      }
      levels.add(children);
    }
  }

  private void scan(Conjunct conjunct) {
    // The levels down to the subject are the filter's own; those below hold only witnesses.
    List<BitSet> levels = new ArrayList<>(kept);
    extend(levels, conjunct.deepest());
    testLeaves(levels, own -> RowTest.of(conjunct.term(), own));
    dropEmptied(levels, conjunct.subject());
  }

  /**
   * Tests the lowest rows, and the higher ones that have no children to be tested in their place.
   */
  private void testLeaves(List<BitSet> levels, Function<Worker, RowTest> tests) {
    Scope lowest = Scope.values()[levels.size() - 1];
    RowTest test = tests.apply(worker);
    RowTest.retainOnAllThreads(
        lowest,
        levels.get(lowest.depth()),
        worker,
        own -> own.equals(worker) ? test : tests.apply(own));
    for (Scope scope = Scope.LOG; scope != lowest; scope = scope.child()) {
      BitSet rows = levels.get(scope.depth());
      BitSet childless = childless(data, scope, rows);
      rows.andNot(childless);
      test.retain(scope, childless);
      rows.or(childless);
    }
  }

  static BitSet childless(Dataset data, Scope scope, BitSet rows) {
    int[] starts = data.starts(scope, scope.child());
    BitSet childless = new BitSet();
    for (int row = 0; row < starts.length - 1; row++) {
      if (starts[row] == starts[row + 1]) {
        childless.set(row);
      }
    }
    childless.and(rows);
    return childless;
  }

  /** Drops, up to {@code top}, each row that had children and has lost them all. */
  private void dropEmptied(List<BitSet> levels, Scope top) {
    for (int depth = levels.size() - 2; depth >= top.depth(); depth--) {
      Scope scope = Scope.values()[depth];
      int[] starts = data.starts(scope, scope.child());
      BitSet children = levels.get(depth + 1);
      BitSet staying = childless(data, scope, levels.get(depth));
      int parent = 0;
      for (int child = children.nextSetBit(0);
          child >= 0;
          child = children.nextSetBit(starts[parent + 1])) {
        while (starts[parent + 1] <= child) {
          parent++;
        }
        staying.set(parent);
      }
      levels.get(depth).and(staying);
    }
  }
}
