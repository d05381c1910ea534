package io.pql.engine.operator;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Worker;
import io.pql.engine.value.SequenceIds;

/** Numbers the distinct sequences of an attribute's values from 0, as they first appear. */
public final class VariantOperator {
  private final FieldKeys keys;
  private final SequenceIds sequences = new SequenceIds();

  public VariantOperator(Field field, Worker worker) {
    keys = new FieldKeys(field, worker);
  }

  /**
   * Puts the variant of each of some lists of rows into {@code variants}, from {@code at} on.
   *
   * @param starts list {@code l} has the rows from entry l up to entry l + 1
   */
  public void assign(int[] rows, int[] starts, int[] variants, int at) {
    int[] values = keys.of(rows, starts[starts.length - 1]);
    for (int list = 0; list + 1 < starts.length; list++) {
      variants[at + list] = sequences.idOf(values, starts[list], starts[list + 1]);
    }
  }
}
