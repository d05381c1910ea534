package io.pql.engine.format.spi;

import io.pql.engine.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The bytes of one log, without any gzip or zip around them. */
public interface Document {
  /** A new stream from the start, which the caller closes. May be called any number of times. */
  InputStream open() throws IOException;

  /** What to call the log, if it does not say. */
  default String logName() {
    return "log";
  }

  /** Where a reader may put aside what does not fit the heap; null if nowhere. */
  default @Nullable Path scratchDirectory() {
    return null;
  }

  /** Those that may help to read it. */
  default Threads threads() {
    return Threads.NONE;
  }
}
