package io.pql.engine.operator.stream;

import org.jspecify.annotations.Nullable;

/** A stream of rows. Belongs to one worker. */
public interface RowOperator {
  /** How many columns its batches have. */
  int width();

  /**
   * Starts from the first row. Is called again for each row that a correlated subquery runs for.
   */
  void open();

  /** The next rows, at least one, or null at the end. Valid until this operator is next called. */
  @Nullable Batch next();
}
