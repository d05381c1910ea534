package io.pql.engine.result;

import io.pql.engine.store.Split;
import java.util.List;

/**
 * The answer to a statement, as an immutable plan. It holds its logs, so every pass over it gives
 * the same rows, and any number of passes can run at once.
 */
public interface Result {
  /** Known without computing a row. */
  List<ResultColumn> columns();

  /** Starts a pass over all rows. */
  default Cursor open() {
    return open(Split.WHOLE);
  }

  /**
   * Starts a pass, with a worker of its own, over {@link Split#WHOLE} or one of the {@link
   * #splits}.
   */
  Cursor open(Split split);

  /**
   * At most {@code wanted} parts whose rows, one part after the other, are the result's. One whose
   * rows depend on each other, by their ids, order or groups, has only the whole.
   */
  default List<Split> splits(int wanted) {
    return List.of(Split.WHOLE);
  }
}
