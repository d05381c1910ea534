package io.pql.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a result goes, and as what.
 *
 * @param file null for standard output
 * @param isDirectory whether that is to hold a file for each log
 */
record Destination(Format format, @Nullable Path file, boolean isDirectory) {
  /**
   * A destination by the user's words, either of which may be missing.
   *
   * @throws Misuse if they make no sense
   */
  static Destination of(@Nullable String format, @Nullable String output) {
    String name = Objects.toString(output, "");
    Path file = output == null ? null : Arguments.path(output);
    boolean isDirectory =
        file != null
            && (name.endsWith("/") || name.endsWith(File.separator) || Files.isDirectory(file));
    if (name.toLowerCase(Locale.ROOT)
        .matches(".*\\.(csv|json|dot|txt|html|svg|parquet)\\.(gz|zip)")) {
      throw new Misuse("only xes is written compressed; pipe any other format through gzip");
    } else if (format == null) {
      return new Destination(isDirectory ? Format.XES : Format.ofFile(name), file, isDirectory);
    }
    for (Format known : Format.values()) {
      if (known.name().equalsIgnoreCase(format)) {
        return new Destination(known, file, isDirectory);
      }
    }
    throw new Misuse("there is no format '" + format + "'; use " + Format.NAMES);
  }
}
