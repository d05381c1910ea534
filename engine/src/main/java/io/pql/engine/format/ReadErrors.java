package io.pql.engine.format;

import io.pql.engine.EngineException;
import io.pql.engine.store.BadLogException;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Says why a file could not be read, where the cause lies in its packing or in the disk. */
public final class ReadErrors {
  private ReadErrors() {}

  /** The failure of a statement that could not read {@code file}. */
  public static EngineException failure(String file, IOException cause) {
    return cause instanceof BadLogException bad
        ? bad.in(file)
        : new EngineException(EngineException.Kind.BAD_LOG, file + ": " + describe(cause), cause);
  }

  private static String describe(IOException cause) {
    if (cause instanceof EOFException) {
      return "the compressed data is truncated; copy or download the file again";
    } else if (!(cause instanceof ZipException)) {
      return "cannot be read: " + EngineException.reason(cause);
    }
    String unsupported = unsupported(String.valueOf(cause.getMessage()));
    return unsupported != null
        ? "an entry of this zip file "
            + unsupported
            + ", which Java cannot read; unpack it, or zip it again with Deflate and no password"
        : "the compressed data is damaged or truncated ("
            + cause.getMessage()
            + "); copy or download the file again";
  }

  /** What makes a sound zip file unreadable. The JDK tells only in its message. */
  private static @Nullable String unsupported(String message) {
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
