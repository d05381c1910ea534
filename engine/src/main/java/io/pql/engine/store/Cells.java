package io.pql.engine.store;

import java.util.Arrays;

/** Some values of one key, in the order of their rows. */
public final class Cells {
  int[] rows = new int[16];
  byte[] kinds = new byte[16];
  long[] bits = new long[16];
  int size;

  /** Adds a value with the bits that a vector would hold. */
  public void add(int row, byte kind, long value) {
    if (size == rows.length) {
      grow();
    }
    rows[size] = row;
    kinds[size] = kind;
    bits[size++] = value;
  }

  /** Adds a text as its place in the bytes that go with these cells. */
  public void addText(int row, byte kind, int from, int to) {
    add(row, kind, (long) from << Integer.SIZE | to);
  }

  int textStart(int cell) {
    return (int) (bits[cell] >> Integer.SIZE);
  }

  int textEnd(int cell) {
    return (int) bits[cell];
  }

  private void grow() {
    rows = Arrays.copyOf(rows, 4 * size);
    kinds = Arrays.copyOf(kinds, 4 * size);
    bits = Arrays.copyOf(bits, 4 * size);
  }

  /** Takes back the last value if it is of {@code row}. */
  void remove(int row) {
    size -= size > 0 && rows[size - 1] == row ? 1 : 0;
  }

  public void clear() {
    size = 0;
  }
}
