package io.pql.engine.result;

import java.util.List;

/** The answer to a statement. It holds its logs, so every pass over it gives the same rows. */
public interface Result {
  List<ResultColumn> columns();

  Cursor open();
}
