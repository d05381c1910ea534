package io.pql.engine.operator.stream;

import io.pql.engine.value.Vector;

/** The values of a group or a frame that are not null, in order. */
public interface SortedValues {
  /** Computes a result from such values. */
  interface Reading {
    /** Sets place {@code at} of {@code out}; {@code arguments} has the row's own at {@code row}. */
    void read(SortedValues values, Vector[] arguments, int row, Vector out, int at);
  }

  int size();

  /** Sets place {@code at} of {@code out} to the value that so many come before. */
  void nth(int index, Vector out, int at);

  /** Sets place {@code at} of {@code out} to the first of the values that occur most often. */
  void commonest(Vector out, int at);
}
