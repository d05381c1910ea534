package io.pql.engine.relational.run;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.RowAccumulator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;

/** Keeps just the first or the last row of each group. */
final class ChoiceAccumulator extends RowAccumulator {
  private final Ordered.Choice choice;
  private final int firstKey;
  private final List<SortOrder> orders;
  private final Vector[] chosen;

  ChoiceAccumulator(
      Ordered.Choice choice, int arguments, List<SortOrder> orders, Dictionaries dictionaries) {
    this.choice = choice;
    this.firstKey = arguments;
    this.orders = orders;
    this.chosen = new Vector[arguments + orders.size()];
    Arrays.setAll(chosen, unused -> new Vector(0, dictionaries));
  }

  @Override
  protected void grow(int capacity) {
    Arrays.setAll(chosen, c -> chosen[c].withCapacity(capacity));
  }

  @Override
  protected void add(int group, Vector[] arguments, int row) {
    if (choice.skipsNulls() && arguments[0].isNull(row)) {
      return;
    } else if (counts[group]++ == 0 || comesBefore(arguments, row, group) != choice.last()) {
      for (int c = 0; c < chosen.length; c++) {
        chosen[c].copy(group, arguments[c], row);
      }
    }
  }

  private boolean comesBefore(Vector[] arguments, int row, int group) {
    int order = 0;
    for (int k = 0; k < orders.size() && order == 0; k++) {
      order = orders.get(k).compare(arguments[firstKey + k], row, chosen[firstKey + k], group);
    }
    return order < 0;
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    ChoiceAccumulator source = (ChoiceAccumulator) other;
    if (source.counts[otherGroup] > 0) {
      add(group, source.chosen, otherGroup);
    }
  }

  @Override
  public void result(int group, Vector out, int at) {
    if (counts[group] == 0) {
      out.setNull(at);
    } else {
      out.copy(at, chosen[0], group);
    }
  }

  @Override
  public long bytes() {
    return Arrays.stream(chosen).mapToLong(Vector::bytes).sum() + (long) Long.BYTES * counts.length;
  }
}
