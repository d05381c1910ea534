package io.pql.engine.result;

import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a statement, as an immutable plan. It holds its logs, so every pass over it gives
 * the same rows, and any number of passes can run at once.
 */
public interface Result {
  /** Known without computing a row. */
  List<ResultColumn> columns();

  /** Whether it has one column, and that holds JSON. */
  default boolean isJson() {
    return false;
  }

  /** Starts a pass over all rows. */
  default Cursor open() {
    return open(Split.WHOLE);
  }

  /**
   * Starts a pass, with a worker of its own, over {@link Split#WHOLE} or a split that cuts nothing
   * of its {@link #unit}.
   */
  Cursor open(Split split);

  /**
   * What each row is made from: one trace, or one log. The rows of such parts, one after the other,
   * are the result's. Null if rows of different logs depend on each other, by their ids, order or
   * groups.
   */
  default @Nullable Scope unit() {
    return null;
  }
}
