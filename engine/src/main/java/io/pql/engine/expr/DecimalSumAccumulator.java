package io.pql.engine.expr;

import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.util.Arrays;

/** The exact sum of decimals. */
public final class DecimalSumAccumulator extends RowAccumulator {
  private static final long BYTES_PER_GROUP = 56;

  private BigDecimal[] sums = {};

  @Override
  protected void grow(int capacity) {
    sums = Arrays.copyOf(sums, capacity);
  }

  @Override
  protected void add(int group, Vector[] arguments, int row) {
    if (!arguments[0].isNull(row)) {
      add(group, Entries.decimal(arguments[0], row));
    }
  }

  private void add(int group, BigDecimal value) {
    sums[group] = counts[group]++ == 0 ? value : sums[group].add(value);
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    DecimalSumAccumulator source = (DecimalSumAccumulator) other;
    if (source.counts[otherGroup] > 0) {
      add(group, source.sums[otherGroup]);
    }
  }

  @Override
  public void result(int group, Vector out, int at) {
    if (counts[group] == 0) {
      out.setNull(at);
    } else {
      out.setObject(at, sums[group]);
    }
  }

  @Override
  public long bytes() {
    return BYTES_PER_GROUP * sums.length;
  }
}
