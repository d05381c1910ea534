package io.pql.engine.eval;

import io.pql.engine.analysis.AggregateFunction;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/** One aggregate function over any number of groups, fed with runs of values. */
public final class Accumulator {
  private final AggregateFunction function;
  private final Vector results;

  /** Only an average needs counts beside its sums. */
  private final int[] counts;

  /** The kind of all values, if they compare as their bits do; otherwise null's. */
  private final byte wholeKind;

  /** {@code kinds} is the mask of the kinds that the values can have. */
  public Accumulator(AggregateFunction function, int kinds, Vector results) {
    this.function = function;
    this.results = results;
    this.counts = new int[function == AggregateFunction.AVG ? results.capacity() : 0];
    this.wholeKind =
        kinds == Kinds.mask(Kinds.DATE)
            ? Kinds.DATE
            : kinds == Kinds.mask(Kinds.INT) ? Kinds.INT : Kinds.NULL;
    Arrays.fill(results.kinds, function == AggregateFunction.COUNT ? Kinds.INT : Kinds.NULL);
    Arrays.fill(results.bits, 0);
  }

  /** Adds runs: run {@code r} ends at {@code ends[r]} and belongs to {@code groups[r]}. */
  public void add(Vector values, int[] ends, int[] groups, int runs) {
    switch (function) {
      case COUNT -> count(values, ends, groups, runs);
      case SUM, AVG -> sum(values, ends, groups, runs);
      case MIN, MAX -> {
        if (wholeKind == Kinds.NULL) {
          anyExtreme(values, ends, groups, runs);
        } else {
          wholeExtreme(values, ends, groups, runs);
        }
      }
    }
  }

  private void count(Vector values, int[] ends, int[] groups, int runs) {
    for (int run = 0; run < runs; run++) {
      int count = 0;
      for (int i = run == 0 ? 0 : ends[run - 1], end = ends[run]; i < end; i++) {
        count += (Kinds.UNKNOWN - values.kinds[i]) >>> 31;
      }
      results.bits[groups[run]] += count;
    }
  }

  private void sum(Vector values, int[] ends, int[] groups, int runs) {
    byte[] kinds = values.kinds;
    long[] bits = values.bits;
    for (int run = 0; run < runs; run++) {
      int group = groups[run];
      double sum = Double.longBitsToDouble(results.bits[group]);
      int count = 0;
      for (int i = run == 0 ? 0 : ends[run - 1], end = ends[run]; i < end; i++) {
        // Which rows have a value is hard to predict, so floats are masked rather than tested.
        int isFloat = ((kinds[i] ^ Kinds.FLOAT) - 1) >> 31;
        sum += Double.longBitsToDouble(bits[i] & isFloat);
        count -= isFloat;
        if (kinds[i] == Kinds.INT) {
          sum += (double) bits[i];
          count++;
        }
      }
      if (count > 0) {
        results.setFloat(group, sum);
        if (counts.length > 0) {
          counts[group] += count;
        }
      }
    }
  }

  private void wholeExtreme(Vector values, int[] ends, int[] groups, int runs) {
    // Flipping every bit reverses the order, so that one loop finds both extremes.
    long flip = function == AggregateFunction.MIN ? 0 : -1;
    byte[] kinds = values.kinds;
    long[] bits = values.bits;
    for (int run = 0; run < runs; run++) {
      int group = groups[run];
      boolean found = !results.isNull(group);
      long least = found ? results.bits[group] ^ flip : Long.MAX_VALUE;
      int present = 0;
      for (int i = run == 0 ? 0 : ends[run - 1], end = ends[run]; i < end; i++) {
        // After the first few values this is hardly ever true, so it predicts well.
        if ((bits[i] ^ flip) < least && kinds[i] == wholeKind) {
          least = bits[i] ^ flip;
        }
        present |= kinds[i];
      }
      found |= present > Kinds.UNKNOWN;
      results.set(group, found ? wholeKind : Kinds.NULL, least ^ flip);
    }
  }

  private void anyExtreme(Vector values, int[] ends, int[] groups, int runs) {
    int sign = function == AggregateFunction.MIN ? 1 : -1;
    for (int run = 0; run < runs; run++) {
      int group = groups[run];
      for (int i = run == 0 ? 0 : ends[run - 1]; i < ends[run]; i++) {
        if (!values.isNull(i)
            && (results.isNull(group) || sign * Values.compare(values, i, results, group) < 0)) {
          results.copy(group, values, i);
        }
      }
    }
  }

  /** The value of each group. Nothing can be added afterwards. */
  public Vector finish() {
    for (int group = 0; group < counts.length; group++) {
      if (!results.isNull(group)) {
        results.setFloat(group, results.number(group) / counts[group]);
      }
    }
    return results;
  }
}
