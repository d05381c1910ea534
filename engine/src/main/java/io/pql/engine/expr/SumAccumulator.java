package io.pql.engine.expr;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/** The sum or the mean of numbers, as a float. */
final class SumAccumulator implements Accumulator {
  private final boolean isMean;
  private double[] sums = {};
  private long[] counts = {};
  private int size;

  SumAccumulator(boolean isMean) {
    this.isMean = isMean;
  }

  @Override
  public void reset(int groups) {
    Arrays.fill(sums, 0, size, 0);
    Arrays.fill(counts, 0, size, 0);
    size = 0;
    reserve(groups);
  }

  @Override
  public void reserve(int groups) {
    size = Math.max(size, groups);
    sums = Slots.reserve(sums, size);
    counts = Slots.reserve(counts, size);
  }

  @Override
  public void add(Vector[] arguments, Runs runs) {
    byte[] kinds = arguments[0].kinds;
    long[] bits = arguments[0].bits;
    if (runs.areRows) {
      addRows(kinds, bits, runs.groups, runs.count);
      return;
    }
    for (int run = 0; run < runs.count; run++) {
      int group = runs.groups[run];
      double sum = sums[group];
      int count = 0;
      for (int i = runs.starts[run], end = runs.ends[run]; i < end; i++) {
        // Which rows have a value is hard to predict, so floats are masked rather than tested.
        int isFloat = ((kinds[i] ^ Kinds.FLOAT) - 1) >> 31;
        sum += Double.longBitsToDouble(bits[i] & isFloat);
        count -= isFloat;
        if (kinds[i] == Kinds.INT) {
          sum += (double) bits[i];
          count++;
        }
      }
      sums[group] = sum;
      counts[group] += count;
    }
  }

  private void addRows(byte[] kinds, long[] bits, int[] groups, int count) {
    double[] totals = sums;
    long[] sizes = counts;
    for (int i = 0; i < count; i++) {
      int isFloat = ((kinds[i] ^ Kinds.FLOAT) - 1) >> 31;
      boolean isInt = kinds[i] == Kinds.INT;
      int group = groups[i];
      double total =
          totals[group] + (isInt ? (double) bits[i] : Double.longBitsToDouble(bits[i] & isFloat));
      long size = sizes[group] + (isInt ? 1 : -isFloat);
      totals[group] = total;
      sizes[group] = size;
    }
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    sums[group] += ((SumAccumulator) other).sums[otherGroup];
    counts[group] += ((SumAccumulator) other).counts[otherGroup];
  }

  @Override
  public void result(int group, Vector out, int at) {
    if (counts[group] == 0) {
      out.kinds[at] = Kinds.NULL;
    } else {
      out.setFloat(at, isMean ? sums[group] / (double) counts[group] : sums[group]);
    }
  }

  @Override
  public long bytes() {
    return 2L * Long.BYTES * sums.length;
  }
}
