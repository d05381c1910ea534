package io.pql.engine.expr;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/** Counts the values that are not null or, without an argument, the rows. */
final class CountAccumulator implements Accumulator {
  private long[] counts = {};
  private int size;

  @Override
  public void reset(int groups) {
    Arrays.fill(counts, 0, size, 0);
    size = 0;
    reserve(groups);
  }

  @Override
  public void reserve(int groups) {
    size = Math.max(size, groups);
    counts = Slots.reserve(counts, size);
  }

  @Override
  public void add(Vector[] arguments, Runs runs) {

    if (arguments.length == 0 && runs.areRows) {
      long[] byGroup = counts;
      int[] groups = runs.groups;
      for (int i = 0, count = runs.count; i < count; i++) {
        byGroup[groups[i]]++;
      }
      return;
    } else if (arguments.length == 0) {
      for (int run = 0; run < runs.count; run++) {
        counts[runs.groups[run]] += runs.ends[run] - runs.starts[run];
      }
      return;
    }
    byte[] kinds = arguments[0].kinds;
    for (int run = 0; run < runs.count; run++) {
      int count = 0;
      for (int i = runs.starts[run], end = runs.ends[run]; i < end; i++) {
        // Without a branch: the sign bit is set for every kind after the two nulls.
        count += (Kinds.UNKNOWN - kinds[i]) >>> 31;
      }
      counts[runs.groups[run]] += count;
    }
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    counts[group] += ((CountAccumulator) other).counts[otherGroup];
  }

  @Override
  public void result(int group, Vector out, int at) {
    out.set(at, Kinds.INT, counts[group]);
  }

  @Override
  public long bytes() {
    return (long) Long.BYTES * counts.length;
  }
}
