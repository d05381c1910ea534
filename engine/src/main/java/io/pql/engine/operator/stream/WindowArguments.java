package io.pql.engine.operator.stream;

import java.util.OptionalInt;

/**
 * What an aggregate over a window is given.
 *
 * @param columns its arguments, and then any keys that order them
 * @param distinct by how many of the first columns rows must differ to count; 0 if all count
 * @param filter the column that tells which rows count, if there is one
 * @param skipsNulls whether a row counts only if its first argument has a value
 */
public record WindowArguments(int[] columns, int distinct, OptionalInt filter, boolean skipsNulls) {
  /** The positions that pass the filter and have a value if they need one. */
  Marks passing(WindowRows rows) {
    Marks passing = new Marks(rows.size());
    for (int position = 0; position < rows.size(); position++) {
      if ((filter.isEmpty()
              || rows.column(filter.getAsInt(), position).isTrue(rows.place(position)))
          && !(skipsNulls && rows.isNull(columns[0], position))) {
        passing.flip(position);
      }
    }
    return passing;
  }
}
