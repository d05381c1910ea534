package io.pql.engine.expr;

import io.pql.engine.value.Vector;

/**
 * The running state of one aggregate for any number of groups, which are numbered from 0. Belongs
 * to one worker; the states of several combine through {@link #merge}.
 */
public interface Accumulator {
  /** Forgets all values, and starts so many empty groups. */
  void reset(int groups);

  /** Adds empty groups until there are so many. */
  void reserve(int groups);

  /** Adds rows, given as one vector for each argument, to groups that have been reserved. */
  void add(Vector[] arguments, Runs runs);

  /**
   * Adds all that a group of {@code other} has been given, as if those rows came after this one's.
   *
   * @param other of the same function and statement; it may be this one, and is not changed
   */
  void merge(int group, Accumulator other, int otherGroup);

  /** Sets place {@code at} of {@code out} to a group's value so far. More can be added later. */
  void result(int group, Vector out, int at);

  /**
   * Moves to disk whatever grows with the rows of a group. Rows can then be added only until the
   * first value is asked for, and it cannot be merged.
   */
  default void spill() {}

  /** Roughly the heap that it takes. */
  long bytes();
}
