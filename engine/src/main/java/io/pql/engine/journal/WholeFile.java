package io.pql.engine.journal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file so that it appears whole or not at all. */
public final class WholeFile {
  private WholeFile() {}

  /** Writes beside {@code target} and then renames. A device or pipe is written to directly. */
  public static void write(Path target, Disk.Content content) throws IOException {
    boolean exists = Files.exists(target);
    if (exists && !Files.isRegularFile(target)) {
      try (OutputStream out = Files.newOutputStream(target)) {
        content.writeTo(out);
      }
      return;
    }
    Disk disk = new Disk();
    Path real = exists ? target.toRealPath() : target.toAbsolutePath();
    if (!Files.isDirectory(requireNonNull(real.getParent()))) {
      throw new NoSuchFileException(String.valueOf(real.getParent()));
    }
    Path draft =
        real.resolveSibling(
            ".pql-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    try {
      disk.create(draft, exists ? real : null, content);
      disk.rename(draft, real);
    } finally {
      disk.delete(draft);
    }
  }
}
