package io.pql.engine.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The cells of one row as UTF-8, end to end. One object serves for row after row. */
final class Row {
  private byte[] bytes = new byte[256];
  private int[] ends = new int[16];
  private int width;

  void clear() {
    width = 0;
  }

  int width() {
    return width;
  }

  /** Valid until the next cell is added. */
  byte[] bytes() {
    return bytes;
  }

  /** Where a cell starts. One beyond the last is empty. */
  int from(int cell) {
    return cell == 0 ? 0 : to(cell - 1);
  }

  int to(int cell) {
    return cell < width ? ends[cell] : size();
  }

  int size() {
    return width == 0 ? 0 : ends[width - 1];
  }

  boolean isEmpty(int cell) {
    return from(cell) == to(cell);
  }

  String text(int cell) {
    return new String(bytes, from(cell), to(cell) - from(cell), UTF_8);
  }

  /** Adds a cell, and tells whether it is free of NUL characters. */
  boolean add(char[] chars, int from, int to) {
    int at = reserve(to - from);
    int unusual = 0;
    for (int i = from; i < to; i++) {
      bytes[at++] = (byte) chars[i];
      unusual |= (chars[i] - 1) | chars[i];
    }
    if ((unusual & ~0x7F) == 0) {
      ends[width++] = at;
      return true;
    }
    String text = new String(chars, from, to - from);
    byte[] encoded = text.getBytes(UTF_8);
    at = reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, at, encoded.length);
    ends[width++] = at + encoded.length;
    return text.indexOf('\0') < 0;
  }

  private int reserve(int length) {
    int size = size();
    if (size + length > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + length, size + size / 2));
    }
    if (width == ends.length) {
      ends = Arrays.copyOf(ends, 2 * width);
    }
    return size;
  }

  boolean hasCellsOf(Row other) {
    return Arrays.equals(ends, 0, width, other.ends, 0, other.width)
        && Arrays.equals(bytes, 0, size(), other.bytes, 0, size());
  }

  /** The most bytes that {@link #write} takes. */
  int storedSize() {
    return size() + (width + 1) * (1 + Integer.BYTES);
  }

  void write(ByteBuffer out) {
    writeCount(width, out);
    for (int cell = 0, from = 0; cell < width; from = ends[cell++]) {
      writeCount(ends[cell] - from, out);
    }
    out.put(bytes, 0, size());
  }

  private static void writeCount(int count, ByteBuffer out) {
    if (count <= Byte.MAX_VALUE) {
      out.put((byte) count);
    } else {
      out.put((byte) -1).putInt(count);
    }
  }

  /** Becomes a row that was written. Its arrays must have held that row before. */
  void read(ByteBuffer in) {
    width = readCount(in);
    int size = 0;
    for (int cell = 0; cell < width; cell++) {
      size += readCount(in);
      ends[cell] = size;
    }
    in.get(bytes, 0, size);
  }

  private static int readCount(ByteBuffer in) {
    int count = in.get();
    return count >= 0 ? count : in.getInt();
  }

  Row copy() {
    Row copy = new Row();
    copy.bytes = Arrays.copyOf(bytes, size());
    copy.ends = ends.clone();
    copy.width = width;
    return copy;
  }
}
