package io.pql.engine.catalog;

import io.pql.engine.Cancellation;
import io.pql.engine.Threads;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;

/**
 * A checksum that one thread writes and several can check: it folds together a CRC-32C for each
 * segment. Checking a cache file of gigabytes takes longer than most statements on it.
 */
final class SegmentedChecksum {
  static final int SEGMENT_BYTES = 1 << 24;

  /** Small enough to stay in a core's cache between being read and being summed. */
  private static final int BLOCK_BYTES = 1 << 18;

  private final CRC32C segment = new CRC32C();
  private int inSegment;
  private long ofWholeSegments;

  /** Adds the remaining bytes, and leaves the buffer's position as it is. */
  void update(ByteBuffer bytes) {
    for (int start = bytes.position(); start < bytes.limit(); ) {
      int count = Math.min(bytes.limit() - start, SEGMENT_BYTES - inSegment);
      segment.update(bytes.slice(start, count));
      start += count;
      inSegment += count;
      if (inSegment == SEGMENT_BYTES) {
        ofWholeSegments = fold(ofWholeSegments, segment.getValue());
        segment.reset();
        inSegment = 0;
      }
    }
  }

  long value() {
    return inSegment == 0 ? ofWholeSegments : fold(ofWholeSegments, segment.getValue());
  }

  /**
   * The checksum of a file's first {@code size} bytes. Reads rather than maps, since a query will
   * touch few of the pages and each costs a fault.
   */
  static long of(FileChannel file, long size, Threads threads, Cancellation cancellation)
      throws IOException {
    long[] segments = new long[Math.toIntExact((size + SEGMENT_BYTES - 1) / SEGMENT_BYTES)];
    try {
      threads.run(
          segments.length,
          () ->
              size < BLOCK_BYTES
                  ? ByteBuffer.allocate((int) size)
                  : ByteBuffer.allocateDirect(BLOCK_BYTES),
          (block, index) -> {
            cancellation.check();
            long start = (long) index * SEGMENT_BYTES;
            segments[index] = crcOf(file, start, Math.min(size, start + SEGMENT_BYTES), block);
          });
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
    long sum = 0;
    for (long crc : segments) {
      sum = fold(sum, crc);
    }
    return sum;
  }

  private static long crcOf(FileChannel file, long start, long end, ByteBuffer block) {
    CRC32C crc = new CRC32C();
    try {
      for (long offset = start; offset < end; offset += block.limit()) {
        block.clear().limit((int) Math.min(block.capacity(), end - offset));
        if (file.read(block, offset) < 0) {
          throw new EOFException();
        }
        crc.update(block.flip());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return crc.getValue();
  }

  /** The factor is odd, so a change to any one segment's CRC changes the result. */
  private static long fold(long sum, long crc) {
    return sum * 0x9E3779B97F4A7C15L + crc;
  }
}
