package io.pql.engine.format;

import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;

/**
 * What a gzip layer says about its content: the name, time and comment that {@code gunzip -N} and
 * archivers show. The JDK's streams neither read nor write these.
 */
public final class GzipHeader {
  /** More than any header has whose name and comment are worth keeping. */
  static final int MOST_BYTES = 1 << 17;

  private static final int FIXED_BYTES = 10;
  private static final int FLAGS = 3;
  private static final int HAS_EXTRA = 4;
  private static final int HAS_NAME = 8;
  private static final int HAS_COMMENT = 16;

  private final byte[] bytes;

  private GzipHeader(byte[] bytes) {
    this.bytes = bytes;
  }

  static boolean starts(byte[] head) {
    return head.length >= 2 && head[0] == 0x1F && head[1] == (byte) 0x8B;
  }

  /** Reads a header, less its extra field and checksum, which are about the old bytes. */
  static GzipHeader of(byte[] head) {
    byte[] fixed = Arrays.copyOf(head, FIXED_BYTES);
    int at = FIXED_BYTES;
    if ((fixed[FLAGS] & HAS_EXTRA) != 0 && at + 2 <= head.length) {
      at += 2 + (head[at] & 0xFF) + ((head[at + 1] & 0xFF) << 8);
    }
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    kept.writeBytes(fixed);
    int flags = 0;
    for (int text : new int[] {HAS_NAME, HAS_COMMENT}) {
      int end = at;
      while (end < head.length && head[end] != 0) {
        end++;
      }
      if ((fixed[FLAGS] & text) != 0 && end < head.length) {
        kept.write(head, at, end + 1 - at);
        flags |= text;
        at = end + 1;
      }
    }
    byte[] bytes = kept.toByteArray();
    bytes[FLAGS] = (byte) flags;
    return new GzipHeader(bytes);
  }

  /** A stream that gzips into {@code out} under this header. */
  public OutputStream compress(OutputStream out) throws IOException {
    out.write(bytes);
    return new GZIPOutputStream(
        new FilterOutputStream(out) {
          private int ownHeaderLeft = FIXED_BYTES;

          @Override
          public void write(byte[] data, int offset, int length) throws IOException {
            int skipped = Math.min(ownHeaderLeft, length);
            ownHeaderLeft -= skipped;
            out.write(data, offset + skipped, length - skipped);
          }
        },
        1 << 16);
  }
}
