package io.pql.engine.xes;

import io.pql.engine.EngineException;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Why a document cannot be read. Whoever opened it adds the file's name. */
public final class XesException extends IOException {
  private static final long serialVersionUID = 1;

  private final long line;
  private final boolean limit;

  private XesException(long line, boolean limit, String message) {
    super(message);
    this.line = line;
    this.limit = limit;
  }

  /** A fault at a line, or at 0 if the line is not known. */
  static XesException at(long line, String message) {
    return new XesException(line, false, message);
  }

  /** One of the {@link XesLimits} was passed. */
  public static XesException limit(long line, String what, int limit) {
    return new XesException(line, true, what + "; the limit is " + limit);
  }

  /** One of the limits that depend on the heap was passed. */
  static XesException heapLimit(long line, String what, int limit) {
    return new XesException(line, true, what + "; the limit is " + limit + XesLimits.GROWS);
  }

  /** The failure of a statement that could not read {@code file}. */
  public static EngineException failure(String file, IOException cause) {
    if (cause instanceof XesException bad) {
      return new EngineException(
          bad.limit ? EngineException.Kind.LIMIT : EngineException.Kind.BAD_LOG,
          file + (bad.line > 0 ? ", line " + bad.line : "") + ": " + bad.getMessage(),
          cause);
    }
    return new EngineException(EngineException.Kind.BAD_LOG, file + ": " + describe(cause), cause);
  }

  static String describe(IOException cause) {
    if (cause instanceof EOFException) {
      return "the compressed data is truncated; copy or download the file again";
    } else if (cause instanceof ZipException && unsupported(cause) != null) {
      return "an entry of this zip file "
          + unsupported(cause)
          + ", which Java cannot read; unpack it, or zip it again with Deflate and no password";
    } else if (cause instanceof ZipException) {
      return "the compressed data is damaged or truncated ("
          + cause.getMessage()
          + "); copy or download the file again";
    }
    return "cannot be read: " + EngineException.reason(cause);
  }

  /** What makes a sound zip file unreadable. The JDK tells only in its message. */
  private static @Nullable String unsupported(IOException cause) {
    String message = String.valueOf(cause.getMessage());
    if (message.contains("encrypted")) {
      return "is encrypted";
    } else if (!message.contains("bad compression method")) {
      return null;
    }
    String method = message.replaceAll("\\D", "");
    return "uses the unsupported compression method "
        + switch (method) {
          case "9" -> "Deflate64";
          case "12" -> "bzip2";
          case "14" -> "LZMA";
          case "93" -> "Zstandard";
          case "95" -> "XZ";
          case "98" -> "PPMd";
          default -> method;
        };
  }
}
