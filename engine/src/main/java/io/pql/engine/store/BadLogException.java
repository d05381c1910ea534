package io.pql.engine.store;

import io.pql.engine.EngineException;
import java.io.IOException;

/** Why a document cannot be read. Whoever opened it adds the file's name. */
public final class BadLogException extends IOException {
  private static final long serialVersionUID = 1;

  private final long line;
  private final boolean limit;

  private BadLogException(long line, boolean limit, String message) {
    super(message);
    this.line = line;
    this.limit = limit;
  }

  /** A fault at a line, or at 0 if the line is not known. */
  public static BadLogException at(long line, String message) {
    return new BadLogException(line, false, message);
  }

  /** One of the {@link LogLimits} was passed. */
  public static BadLogException limit(long line, String what, int limit) {
    return new BadLogException(line, true, what + "; the limit is " + limit);
  }

  /** One of the limits that depend on the heap was passed. */
  public static BadLogException heapLimit(long line, String what, int limit) {
    return new BadLogException(line, true, what + "; the limit is " + limit + LogLimits.GROWS);
  }

  /** The failure of a statement that could not read {@code file}. */
  public EngineException in(String file) {
    return new EngineException(
        limit ? EngineException.Kind.LIMIT : EngineException.Kind.BAD_LOG,
        file + (line > 0 ? ", line " + line : "") + ": " + getMessage(),
        this);
  }
}
