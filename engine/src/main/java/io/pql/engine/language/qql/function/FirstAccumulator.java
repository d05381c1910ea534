package io.pql.engine.language.qql.function;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.RowAccumulator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;

/** The first argument, null or not, of the row that the other arguments sort first. */
final class FirstAccumulator extends RowAccumulator {
  private final List<SortOrder> orders;
  private final Vector[] first;

  FirstAccumulator(List<SortOrder> orders, Dictionaries dictionaries) {
    this.orders = orders;
    this.first = new Vector[1 + orders.size()];
    Arrays.setAll(first, unused -> new Vector(0, dictionaries));
  }

  @Override
  protected void grow(int capacity) {
    Arrays.setAll(first, k -> first[k].withCapacity(capacity));
  }

  @Override
  protected void add(int group, Vector[] arguments, int row) {
    int order = counts[group]++ == 0 ? -1 : 0;
    for (int k = 1; k < first.length && order == 0; k++) {
      order = orders.get(k - 1).compare(arguments[k], row, first[k], group);
    }
    for (int k = 0; k < first.length && order < 0; k++) {
      first[k].copy(group, arguments[k], row);
    }
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    FirstAccumulator source = (FirstAccumulator) other;
    if (source.counts[otherGroup] > 0) {
      add(group, source.first, otherGroup);
    }
  }

  @Override
  public void result(int group, Vector out, int at) {
    if (counts[group] == 0) {
      out.setNull(at);
    } else {
      out.copy(at, first[0], group);
    }
  }

  @Override
  public long bytes() {
    return Arrays.stream(first).mapToLong(Vector::bytes).sum() + (long) Long.BYTES * counts.length;
  }
}
