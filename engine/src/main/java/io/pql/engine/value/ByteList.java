package io.pql.engine.value;

import java.util.Arrays;

/** A growing array of bytes. */
public final class ByteList {
  private byte[] bytes = new byte[32];
  private int size;

  public void add(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
  }

  public void add(byte[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, bytes, size, to - from);
    size += to - from;
  }

  /** Adds the lowest {@code width} bytes of a number, the highest first. */
  void addNumber(long value, int width) {
    reserve(width);
    setNumber(size, value, width);
    size += width;
  }

  /** Overwrites a number that {@link #addNumber} has put at a place. */
  void setNumber(int at, long value, int width) {
    for (int i = 0; i < width; i++) {
      bytes[at + i] = (byte) (value >>> (8 * (width - 1 - i)));
    }
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, size + size / 2));
    }
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /** The backing array, valid up to {@link #size} and until the next addition. */
  public byte[] array() {
    return bytes;
  }

  /** A hash of a range of bytes whose low bits are well mixed. */
  public static int hash(byte[] source, int from, int to) {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = hash * 131 + source[i];
    }
    return Values.mix(hash);
  }
}
