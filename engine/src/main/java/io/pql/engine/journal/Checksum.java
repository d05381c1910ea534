package io.pql.engine.journal;

import io.pql.engine.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** The size and CRC-32C of a file's bytes. */
public record Checksum(long size, int crc) {
  public static Checksum of(Path file, Cancellation cancellation) throws IOException {
    CRC32C crc = new CRC32C();
    long size = 0;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        cancellation.check();
        crc.update(buffer, 0, count);
        size += count;
      }
    }
    return new Checksum(size, (int) crc.getValue());
  }

  /** Like {@code equals}, whose first use on a record costs a new JVM tens of milliseconds. */
  public boolean matches(Checksum other) {
    return size == other.size && crc == other.crc;
  }

  /** Whether a file has these bytes. Cannot be cancelled, since a commit depends on the answer. */
  boolean describes(Path file) throws IOException {
    return Files.exists(file) && Files.size(file) == size && matches(of(file, new Cancellation(0)));
  }
}
