package io.pql.engine.result;

import io.pql.engine.store.LogSink;
import java.io.IOException;
import java.util.List;

/** A result that is also some logs, and so can be exported. */
public interface LogResult extends Result {
  /** One pass over the logs of a result. */
  interface Logs {
    boolean hasNext();

    /** Gives the next log to {@code sink}. */
    void writeNext(LogSink sink) throws IOException;
  }

  /** For each log, the name of its file without directories and extensions. */
  List<String> logNames();

  Logs export();
}
