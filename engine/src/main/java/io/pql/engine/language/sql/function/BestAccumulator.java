package io.pql.engine.language.sql.function;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.RowAccumulator;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;

/**
 * The first argument of the first row with the greatest or the least second one; neither is null.
 */
final class BestAccumulator extends RowAccumulator {
  private final int better;

  private Vector values;
  private Vector keys;

  BestAccumulator(boolean greatest, Dictionaries dictionaries) {
    this.better = greatest ? 1 : -1;

    this.values = new Vector(0, dictionaries);
    this.keys = new Vector(0, dictionaries);
  }

  @Override
  protected void grow(int capacity) {
    values = values.withCapacity(capacity);
    keys = keys.withCapacity(capacity);
  }

  @Override
  protected void add(int group, Vector[] arguments, int row) {
    if (!arguments[1].isNull(row) && !arguments[0].isNull(row)) {
      consider(group, arguments[0], arguments[1], row);
    }
  }

  private void consider(int group, Vector value, Vector key, int row) {
    if (counts[group]++ == 0 || Integer.signum(Values.compare(key, row, keys, group)) == better) {
      values.copy(group, value, row);
      keys.copy(group, key, row);
    }
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    BestAccumulator source = (BestAccumulator) other;
    if (source.counts[otherGroup] > 0) {
      consider(group, source.values, source.keys, otherGroup);
    }
  }

  @Override
  public void result(int group, Vector out, int at) {
    if (counts[group] == 0) {
      out.setNull(at);
    } else {
      out.copy(at, values, group);
    }
  }

  @Override
  public long bytes() {
    return values.bytes() + keys.bytes() + (long) Long.BYTES * counts.length;
  }
}
