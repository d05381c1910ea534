package io.pql.engine.expr;

import io.pql.engine.value.Vector;
import java.util.Arrays;

/**
 * An accumulator that is given one row at a time, and keeps a state of fixed size for each group.
 */
public abstract class RowAccumulator implements Accumulator {
  /** How many rows have counted, for each group. The rest of its state is valid only after one. */
  protected long[] counts = {};

  private int size;

  /** Makes room in the arrays of the subclass. */
  protected abstract void grow(int capacity);

  protected abstract void add(int group, Vector[] arguments, int row);

  @Override
  public final void reset(int groups) {
    Arrays.fill(counts, 0, size, 0);
    size = 0;
    reserve(groups);
  }

  @Override
  public final void reserve(int groups) {
    size = Math.max(size, groups);
    if (size > counts.length) {
      counts = Slots.reserve(counts, size);
      grow(counts.length);
    }
  }

  @Override
  public final void add(Vector[] arguments, Runs runs) {
    for (int run = 0; run < runs.count; run++) {
      for (int row = runs.starts[run]; row < runs.ends[run]; row++) {
        add(runs.groups[run], arguments, row);
      }
    }
  }
}
