package io.pql.engine.expr;

import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import java.util.BitSet;

/**
 * A batch of rows of one scope. A variable of a higher scope is their ancestor, and one of a lower
 * scope is missing. Hoisting makes no difference here.
 */
public final class ScanFrame implements Frame {
  private final Dataset data;
  private final Scope scope;
  private final Rows own = new Rows();
  private final Rows other = new Rows();

  public ScanFrame(Dataset data, Scope scope) {
    this.data = data;
    this.scope = scope;
  }

  /** The rows themselves, to be filled by the caller. */
  public Rows rows() {
    return own;
  }

  /**
   * Replaces the batch with the next members of {@code set} from {@code from} on, if there are any.
   */
  public boolean fill(BitSet set, int from) {
    own.clear();
    int start = set.nextSetBit(from);
    while (start >= 0 && !own.isFull()) {
      // A full set is looked at a batch at a time, or each batch would run to its end.
      boolean longRun = set.get(start + Long.SIZE) && set.get(start + Rows.BATCH);
      int end =
          longRun && own.size() == 0
              ? start + set.get(start, start + Rows.BATCH).nextClearBit(0)
              : set.nextClearBit(start);
      start = set.nextSetBit(own.addRange(start, end));
    }
    return own.size() > 0;
  }

  /** One more than the last row of the batch. */
  public int end() {
    return own.get(own.size() - 1) + 1;
  }

  @Override
  public int size() {
    return own.size();
  }

  /** The result is valid until the next call. */
  @Override
  public Rows rows(Variable variable) {
    if (variable.scope() == scope) {
      return own;
    }
    other.clear();
    if (variable.scope().isBelow(scope)) {
      for (int i = 0; i < own.size(); i++) {
        other.add(Rows.MISSING);
      }
      return other;
    }
    int[] starts = data.starts(variable.scope(), scope);
    int owner = 0;
    for (int i = 0; i < own.size(); i++) {
      owner = Dataset.owner(starts, own.get(i), owner);
      other.add(owner);
    }
    return other;
  }
}
