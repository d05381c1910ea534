package io.pql.engine.store;

import io.pql.engine.value.Kinds;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Collects the values of a column's next {@link Block}. */
final class BlockBuilder {
  private static final int MOST_CELLS = 1 << 13;
  private static final int BYTES_PER_CELL = Long.BYTES + Integer.BYTES + 1;

  private final BlockList blocks;
  private final HeapBudget budget;

  private int[] rows = {};
  private byte[] kinds = {};
  private long[] bits = {};
  private int size;

  BlockBuilder(BlockStore store, HeapBudget budget) {
    this.blocks = new BlockList(store, budget);
    this.budget = budget;
  }

  void add(int row, byte kind, long value) throws IOException {
    if (size == rows.length) {
      makeRoom();
    }
    rows[size] = row;
    kinds[size] = kind;
    bits[size++] = value;
  }

  /** Adds cells, whose rows count from {@code firstRow}. */
  void addAll(Cells cells, int firstRow) throws IOException {
    for (int done = 0; done < cells.size; ) {
      if (size == rows.length) {
        makeRoom();
      }
      int count = Math.min(cells.size - done, rows.length - size);
      System.arraycopy(cells.kinds, done, kinds, size, count);
      System.arraycopy(cells.bits, done, bits, size, count);
      for (int i = 0; i < count; i++) {
        rows[size + i] = firstRow + cells.rows[done + i];
      }
      size += count;
      done += count;
    }
  }

  private void makeRoom() throws IOException {
    if (size == MOST_CELLS) {
      seal();
    } else {
      resize(Math.max(2, Math.min(MOST_CELLS, size * 4)));
      budget.countCells((long) (rows.length - size) * BYTES_PER_CELL);
    }
  }

  private void resize(int capacity) {
    rows = Arrays.copyOf(rows, capacity);
    kinds = Arrays.copyOf(kinds, capacity);
    bits = Arrays.copyOf(bits, capacity);
  }

  /**
   * Takes back the last value if it is of {@code row}, and returns its kind; otherwise null's kind.
   */
  byte remove(int row) {
    return size > 0 && rows[size - 1] == row ? kinds[--size] : Kinds.NULL;
  }

  /** Gives up the room for all but the last value, which a duplicate key can still take back. */
  void flushAllButLast() throws IOException {
    if (size > 1) {
      int row = rows[--size];
      byte kind = kinds[size];
      long value = bits[size];
      flush();
      add(row, kind, value);
    } else {
      resize(size);
    }
    blocks.flush();
  }

  private void flush() throws IOException {
    if (size > 0) {
      seal();
    }
    resize(0);
  }

  private void seal() throws IOException {
    Block.Format format = chooseFormat();
    ByteBuffer block = blocks.bufferFor(format);
    if (format.cells() == size) {
      putValues(block, bits, format);
      if (format.isSparse()) {
        block
            .slice(format.rowsOffset(), size * Integer.BYTES)
            .order(block.order())
            .asIntBuffer()
            .put(rows, 0, size);
      }
      block.put(format.kindsOffset(), kinds, 0, format.isUniform() ? 0 : size);
    } else {
      long[] valuesByRow = new long[format.cells()];
      byte[] kindsByRow = new byte[format.cells()];
      for (int i = 0; i < size; i++) {
        valuesByRow[rows[i] - rows[0]] = bits[i];
        kindsByRow[rows[i] - rows[0]] = kinds[i];
      }
      putValues(block, valuesByRow, format);
      block.put(format.kindsOffset(), kindsByRow);
    }
    blocks.add(format, block);
    size = 0;
  }

  private Block.Format chooseFormat() {
    int kindMask = 0;
    // Has a bit wherever some value differs from its sign.
    long magnitudes = 0;
    for (int i = 0; i < size; i++) {
      kindMask |= 1 << kinds[i];
      magnitudes |= bits[i] ^ (bits[i] >> 63);
    }
    int width =
        magnitudes <= Byte.MAX_VALUE
            ? 1
            : magnitudes <= Integer.MAX_VALUE ? Integer.BYTES : Long.BYTES;
    int span = rows[size - 1] + 1 - rows[0];
    // A cell for every row needs no search, which is worth a little room.
    boolean fillsGaps = span > size && span <= size * 2;
    return new Block.Format(
        rows[0],
        rows[0] + span,
        fillsGaps ? span : size,
        kindMask | (fillsGaps ? Kinds.mask(Kinds.NULL) : 0),
        width);
  }

  private static void putValues(ByteBuffer block, long[] values, Block.Format format) {
    if (format.width() == Long.BYTES) {
      block.asLongBuffer().put(values, 0, format.cells());
    } else if (format.width() == Integer.BYTES) {
      int[] ints = new int[format.cells()];
      for (int i = 0; i < ints.length; i++) {
        ints[i] = (int) values[i];
      }
      block.asIntBuffer().put(ints);
    } else {
      byte[] bytes = new byte[format.cells()];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) values[i];
      }
      block.put(0, bytes);
    }
  }

  /** Stores the last block, and lists them all. */
  void write(DataOutput out) throws IOException {
    flush();
    blocks.write(out);
  }
}
