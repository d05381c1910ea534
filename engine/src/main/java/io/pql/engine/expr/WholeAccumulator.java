package io.pql.engine.expr;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.function.LongBinaryOperator;

/** Folds values that are whole bits, exactly. */
public final class WholeAccumulator extends RowAccumulator {
  private final byte kind;
  private final LongBinaryOperator fold;
  private final boolean isMean;
  private long[] values = {};

  public WholeAccumulator(byte kind, LongBinaryOperator fold, boolean isMean) {
    this.kind = kind;
    this.fold = fold;
    this.isMean = isMean;
  }

  public static long sum(long a, long b) {
    long sum = a + b;
    if (((a ^ sum) & (b ^ sum)) < 0) {
      throw Entries.badValue("a sum is out of the range of BIGINT; cast its values to NUMERIC");
    }
    return sum;
  }

  @Override
  protected void grow(int capacity) {
    values = Arrays.copyOf(values, capacity);
  }

  @Override
  protected void add(int group, Vector[] arguments, int row) {
    if (arguments[0].kinds[row] == kind) {
      add(group, arguments[0].bits[row], 1);
    }
  }

  private void add(int group, long value, long count) {
    values[group] = counts[group] == 0 ? value : fold.applyAsLong(values[group], value);
    counts[group] += count;
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    WholeAccumulator source = (WholeAccumulator) other;
    if (source.counts[otherGroup] > 0) {
      add(group, source.values[otherGroup], source.counts[otherGroup]);
    }
  }

  @Override
  public void result(int group, Vector out, int at) {
    out.set(
        at,
        counts[group] == 0 ? Kinds.NULL : kind,
        isMean ? Math.round((double) values[group] / (double) counts[group]) : values[group]);
  }

  @Override
  public long bytes() {
    return 2L * Long.BYTES * values.length;
  }
}
