package io.pql.engine.format.spi;

import io.pql.engine.Cancellation;
import io.pql.engine.store.Removals;
import java.io.IOException;
import java.io.OutputStream;

/** Deletes from the files of one format. */
public interface LogRewriter {
  /**
   * Writes a document again without some of its traces and events, and with every other byte.
   *
   * @param removals by their rows in the log that {@link LogFormat#read} made of this document
   * @param out is left open
   */
  void rewrite(Document document, Removals removals, OutputStream out, Cancellation cancellation)
      throws IOException;

  /** Reads back what {@link #rewrite} wrote, and throws unless it has just what should be left. */
  void verify(Document written, Removals removals, Cancellation cancellation) throws IOException;
}
