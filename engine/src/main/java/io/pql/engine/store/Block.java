package io.pql.engine.store;

import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values of a run of a column's rows, in the encoding that suits them. The bytes are the
 * values, then their rows if the block is sparse, then their kinds if those differ.
 */
final class Block {
  /**
   * What a block holds.
   *
   * @param cells one for each row from {@code firstRow} up to {@code endRow}, unless it is sparse
   * @param kinds the mask of the cells' kinds, null's among them
   * @param width the bytes of each value: 1, 4 or 8
   */
  record Format(int firstRow, int endRow, int cells, int kinds, int width) {
    boolean isSparse() {
      return cells < endRow - firstRow;
    }

    boolean isUniform() {
      return Integer.bitCount(kinds) == 1;
    }

    int rowsOffset() {
      return cells * width;
    }

    int kindsOffset() {
      return rowsOffset() + (isSparse() ? cells * Integer.BYTES : 0);
    }

    int length() {
      return kindsOffset() + (isUniform() ? 0 : cells);
    }

    void write(DataOutput out) throws IOException {
      for (int field : new int[] {firstRow, endRow, cells, kinds, width}) {
        out.writeInt(field);
      }
    }

    static Format read(DataInput in) throws IOException {
      return new Format(in.readInt(), in.readInt(), in.readInt(), in.readInt(), in.readInt());
    }
  }

  final int firstRow;
  final int endRow;
  private final Format format;
  private final ByteBuffer bytes;
  private final byte onlyKind;
  private final long address;

  /** Null once the bytes are known to be sound. Threads that race here only verify them twice. */
  private @Nullable Pages unverifiedIn;

  Block(Format format, Pages pages, long address) {
    this.format = format;
    this.bytes = pages.unverified(address, format.length());
    this.address = address;
    this.unverifiedIn = pages.check() == null ? null : pages;
    this.firstRow = format.firstRow;
    this.endRow = format.endRow;
    this.onlyKind =
        format.isUniform() ? (byte) Integer.numberOfTrailingZeros(format.kinds) : Kinds.NULL;
  }

  private void verify() {
    Pages pages = unverifiedIn;
    if (pages != null) {
      pages.verify(address, format.length());
      unverifiedIn = null;
    }
  }

  /** Reads one of this block's rows. */
  void read(int row, Vector out, int at, long base) {
    verify();
    int cell = format.isSparse() ? firstCellFrom(row) : row - firstRow;
    if (format.isSparse() && rowOf(cell) != row) {
      out.kinds[at] = Kinds.NULL;
    } else {
      readCell(cell, out, at, base);
    }
  }

  private void readCell(int cell, Vector out, int at, long base) {
    byte kind = onlyKind == Kinds.NULL ? bytes.get(format.kindsOffset() + cell) : onlyKind;
    long bits =
        format.width == 1
            ? bytes.get(cell)
            : format.width == Integer.BYTES
                ? bytes.getInt(cell * Integer.BYTES)
                : bytes.getLong(cell * Long.BYTES);
    out.set(at, kind, Kinds.isInDictionary(kind) ? base + bits : bits);
  }

  /** Reads {@code count} of this block's rows. */
  void readRange(int row, int count, Vector out, int at, long base) {
    verify();
    if (!format.isSparse()) {
      readCells(row - firstRow, count, out, at, base);
      return;
    }
    // Read the cells side by side, then spread them out to their rows from the back.
    int first = firstCellFrom(row);
    int[] rows = new int[firstCellFrom(row + count) - first];
    bytes
        .slice(format.rowsOffset(), format.cells * Integer.BYTES)
        .order(bytes.order())
        .asIntBuffer()
        .get(first, rows);
    readCells(first, rows.length, out, at, base);
    byte[] kinds = Arrays.copyOfRange(out.kinds, at, at + rows.length);
    Arrays.fill(out.kinds, at, at + count, Kinds.NULL);
    spread(rows, at - row, kinds, out.kinds, out.bits, at);
  }

  private static void spread(
      int[] rows, int shift, byte[] from, byte[] kinds, long[] bits, int at) {
    for (int i = rows.length - 1; i >= 0; i--) {
      int place = rows[i] + shift;
      kinds[place] = from[i];
      bits[place] = bits[at + i];
    }
  }

  /** Copies in bulk, which is quick even before the JIT compiler has seen this code. */
  private void readCells(int cell, int count, Vector out, int at, long base) {
    long[] bits = out.bits;
    boolean hasText = format.kinds >= Kinds.mask(Kinds.STRING);
    boolean hasOnlyText =
        hasText
            && Integer.numberOfTrailingZeros(format.kinds & ~Kinds.mask(Kinds.NULL))
                >= Kinds.STRING;
    long added = hasOnlyText ? base : 0;
    if (format.width == 1) {
      // The kinds are overwritten below, so their array can hold the bytes meanwhile.
      byte[] narrow = out.kinds;
      bytes.get(cell, narrow, at, count);
      for (int i = at; i < at + count; i++) {
        bits[i] = added + narrow[i];
      }
    } else if (format.width == Integer.BYTES) {
      int[] ints = new int[count];
      bytes.asIntBuffer().get(cell, ints);
      for (int i = 0; i < count; i++) {
        bits[at + i] = added + ints[i];
      }
    } else {
      // Codes alone are never this wide, so there is nothing to add.
      bytes.asLongBuffer().get(cell, bits, at, count);
    }
    if (onlyKind == Kinds.NULL) {
      bytes.get(format.kindsOffset() + cell, out.kinds, at, count);
    } else {
      Arrays.fill(out.kinds, at, at + count, onlyKind);
    }
    for (int i = at; hasText && !hasOnlyText && i < at + count; i++) {
      bits[i] += Kinds.isInDictionary(out.kinds[i]) ? base : 0;
    }
  }

  /** Reads the codes of {@code count} rows of a block that has a text in each. */
  void readCodes(int row, int count, int[] out, int at) {
    verify();
    if (format.width == Integer.BYTES) {
      bytes.asIntBuffer().get(row - firstRow, out, at, count);
      return;
    }
    byte[] narrow = new byte[count];
    bytes.get(row - firstRow, narrow);
    for (int i = 0; i < count; i++) {
      out[at + i] = narrow[i];
    }
  }

  /** Adds the rows that have a cell, which may hold null. */
  void addRows(IntList rows) {
    verify();
    for (int cell = 0; cell < format.cells; cell++) {
      rows.add(format.isSparse() ? rowOf(cell) : firstRow + cell);
    }
  }

  private int rowOf(int cell) {
    return bytes.getInt(format.rowsOffset() + cell * Integer.BYTES);
  }

  private int firstCellFrom(int row) {
    int low = 0;
    int high = format.cells;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (rowOf(middle) < row) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
