package io.pql.engine.result;

import org.jspecify.annotations.Nullable;

/** One pass over rows, which are made as they are asked for. Not safe for two threads at once. */
public interface Cursor {
  /** Moves to the next row, and tells whether there is one. */
  boolean next();

  /** The value of a column, counted from 0, in the current row. */
  @Nullable Object value(int column);

  /** Gives up any files that the pass holds. May be called from any thread, and more than once. */
  default void close() {}
}
