package io.pql.engine;

import io.pql.grammar.Position;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A failure that is not the fault of the statement's text. */
public final class EngineException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The causes that a caller can tell apart. */
  public enum Kind {
    BAD_LOG,
    BAD_VALUE,
    LIMIT,
    IO,
    CONFLICT,
    READ_ONLY,
    UNSAFE_DELETE,
    BAD_ARGUMENT,
    OUT_OF_RANGE,
    CANCELLED,
    TIMED_OUT
  }

  private final Kind kind;

  public EngineException(Kind kind, String message) {
    this(kind, message, null);
  }

  public EngineException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  /** One that evaluation meets at a place in the statement. */
  public static EngineException at(Kind kind, Position position, String message) {
    return new EngineException(kind, position.prefix() + message);
  }

  /** A failed file operation; {@code action} says what was tried. */
  public static EngineException io(String action, IOException cause) {
    // An interrupt shows as the failure of whichever channel is used next.
    return Thread.currentThread().isInterrupted()
        ? new EngineException(
            Kind.CANCELLED, action + ": the statement's thread was interrupted", cause)
        : new EngineException(Kind.IO, action + ": " + reason(cause), cause);
  }

  /** The cause in words: for some exceptions the JDK's message is only a path. */
  public static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied for " + e.getMessage();
    } else if (e instanceof NoSuchFileException) {
      return e.getMessage() + " does not exist";
    }
    return Objects.toString(e.getMessage(), e.getClass().getSimpleName());
  }

  public Kind kind() {
    return kind;
  }
}
