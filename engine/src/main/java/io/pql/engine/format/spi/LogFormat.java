package io.pql.engine.format.spi;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogSink;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A way of keeping a log in a file. Being readable, deletable from and writable are three separate
 * questions. Implementations are immutable, and are used by several threads at once.
 */
public interface LogFormat {
  /** A connection property that a format reads. */
  record Option(String key, String description) {}

  /** What messages call it. */
  String name();

  /** The endings of its files' names, in lower case and with the dot. */
  List<String> suffixes();

  /** The properties that {@link #with} takes. */
  default List<Option> options() {
    return List.of();
  }

  /**
   * This format as a connection wants it. The values are part of the cache's key, so they must be
   * all that reading depends on besides the file.
   *
   * @param values by key, those of the {@link #options} that were given
   * @throws EngineException of kind BAD_ARGUMENT if one is not valid
   */
  default LogFormat with(Map<String, String> values) {
    return this;
  }

  /**
   * Streams a whole log to a handler, trace after trace, and returns what it declares.
   *
   * @param oddities takes all that was read otherwise than it was written
   * @param cancellation to be polled at least once for each buffer of input
   * @throws BadLogException with the line, if the document is not a whole log of this format or
   *     passes a limit. What the handler got is then thrown away.
   */
  LogHeader read(
      Document document, LogHandler handler, Oddities oddities, Cancellation cancellation)
      throws IOException;

  /** How to delete from its files, or null if that is not possible. */
  default @Nullable LogRewriter rewriter() {
    return null;
  }

  /**
   * A sink that writes one log to a stream, which it flushes and leaves open; null if this format
   * is never written. Instants are written as the clocks of {@code zone} show them.
   */
  default @Nullable LogSink writer(OutputStream out, ZoneId zone) {
    return null;
  }
}
