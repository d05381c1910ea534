package io.pql.engine.catalog;

import io.pql.engine.EngineException;
import io.pql.engine.store.Pages;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * Checks single blocks of a cache file against the CRC-32C that follows each. A statement reads few
 * of a large file's columns, and would spend most of its time on a check of them all.
 */
final class BlockChecksums implements Pages.Check {
  static final int BYTES = Integer.BYTES;

  private static final int STEP_BYTES = 1 << 13;

  private final Path file;
  private volatile boolean foundDamage;

  BlockChecksums(Path file) {
    this.file = file;
  }

  /** What is stored after a block. Leaves the block's position as it is. */
  static ByteBuffer trailerOf(ByteBuffer block) {
    CRC32C crc = new CRC32C();
    crc.update(block.duplicate());
    return ByteBuffer.allocate(BYTES).putInt(0, (int) crc.getValue());
  }

  static boolean matches(ByteBuffer page, int offset, int length) {
    CRC32C crc = new CRC32C();
    // Through a copy: summing a mapped file that has been cut short would crash the JVM.
    byte[] step = new byte[Math.min(length, STEP_BYTES)];
    for (int done = 0; done < length; done += step.length) {
      int count = Math.min(step.length, length - done);
      page.get(offset + done, step, 0, count);
      crc.update(step, 0, count);
    }
    return (int) crc.getValue() == page.getInt(offset + length);
  }

  @Override
  public void verify(ByteBuffer page, int offset, int length) {
    if (!matches(page, offset, length)) {
      foundDamage = true;
      throw new EngineException(
          EngineException.Kind.IO,
          "the cache file "
              + file
              + " is damaged; "
              + (remove() ? "run the statement again" : "close all connections and remove it")
              + ", and it is rebuilt from the log");
    }
  }

  private boolean remove() {
    try {
      Files.deleteIfExists(file);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  boolean foundDamage() {
    return foundDamage;
  }
}
