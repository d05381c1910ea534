package io.pql.engine.catalog;

import io.pql.engine.EngineException;
import java.io.IOException;

/** The disk that columns are written to failed; the log itself may be fine. */
final class StorageException extends IOException {
  private static final long serialVersionUID = 1;

  StorageException(IOException cause) {
    super(EngineException.reason(cause), cause);
  }
}
