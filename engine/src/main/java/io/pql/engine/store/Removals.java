package io.pql.engine.store;

import io.pql.grammar.Scope;
import java.util.BitSet;

/** The components deleted from one log, by their rows in the file. Immutable. */
public record Removals(Log original, BitSet traces, BitSet events) {
  public static Removals none(Log original) {
    return new Removals(original, new BitSet(), new BitSet());
  }

  /** These removals and more. {@code rows} are numbered as in the current {@link #view}. */
  public Removals plus(Scope scope, BitSet rows) {
    BitSet moreTraces = (BitSet) traces.clone();
    BitSet moreEvents = (BitSet) events.clone();
    int[] kept = kept(scope);
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      if (scope == Scope.TRACE) {
        moreTraces.set(kept[row]);
        moreEvents.set(original.eventStarts()[kept[row]], original.eventStarts()[kept[row] + 1]);
      } else {
        moreEvents.set(kept[row]);
      }
    }
    return new Removals(original, moreTraces, moreEvents);
  }

  /** The log without what was removed. */
  public Log view() {
    return isEmpty() ? original : original.subset(kept(Scope.TRACE), kept(Scope.EVENT));
  }

  public boolean isEmpty() {
    return traces.isEmpty() && events.isEmpty();
  }

  public int remaining(Scope scope) {
    return original.table(scope).rows() - removed(scope).cardinality();
  }

  private BitSet removed(Scope scope) {
    return scope == Scope.TRACE ? traces : events;
  }

  private int[] kept(Scope scope) {
    int[] kept = new int[remaining(scope)];
    int row = -1;
    for (int i = 0; i < kept.length; i++) {
      row = removed(scope).nextClearBit(row + 1);
      kept[i] = row;
    }
    return kept;
  }
}
