package io.pql.engine.operator.stream;

import io.pql.engine.value.Vector;

/** The values of an outer row that a subquery refers to: some of its columns, each in a slot. */
public record OuterRow(int[] columns, Vector[] slots) {
  /** Fills the slots from one row. */
  public void bind(Batch rows, int row) {
    for (int c = 0; c < columns.length; c++) {
      slots[c].copy(0, rows.column(columns[c]), row);
    }
  }
}
