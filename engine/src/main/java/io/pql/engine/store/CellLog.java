package io.pql.engine.store;

import io.pql.engine.value.Kinds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The values of a column in the order they arrived, each with its row, on the heap or spilled. */
final class CellLog {
  private static final int LARGEST_CHUNK = 1 << 13;
  private static final int BYTES_PER_CELL = Long.BYTES + Integer.BYTES + 1;

  /** A run of cells. */
  static final class Chunk {
    final long[] bits;
    final int[] rows;
    final byte[] kinds;
    int size;

    Chunk(int capacity) {
      bits = new long[capacity];
      rows = new int[capacity];
      kinds = new byte[capacity];
    }
  }

  private final Spill spill;
  private final List<Spill.Piece> spilled = new ArrayList<>();
  private final List<Chunk> chunks = new ArrayList<>();
  private Chunk open = new Chunk(0);

  CellLog(Spill spill) {
    this.spill = spill;
  }

  void add(int row, byte kind, long bits) {
    if (open.size == open.rows.length) {
      open = new Chunk(Math.min(LARGEST_CHUNK, 2 * open.size + 2));
      chunks.add(open);
      spill.countCells((long) open.rows.length * BYTES_PER_CELL);
    }
    Chunk chunk = open;
    chunk.rows[chunk.size] = row;
    chunk.kinds[chunk.size] = kind;
    chunk.bits[chunk.size++] = bits;
  }

  /**
   * Takes back the last cell if it is of {@code row}, and returns its kind; otherwise null's kind.
   */
  byte remove(int row) {
    return open.size > 0 && open.rows[open.size - 1] == row ? open.kinds[--open.size] : Kinds.NULL;
  }

  void spill() throws IOException {
    // Small chunks go out together, or a log with many rare keys would make a piece of each.
    int from = 0;
    while (from < chunks.size()) {
      int to = from;
      int size = 0;
      while (to < chunks.size() && size < LARGEST_CHUNK) {
        size += chunks.get(to++).size;
      }
      ByteBuffer bytes = Sections.allocate(size * BYTES_PER_CELL);
      int at = 0;
      for (Chunk chunk : chunks.subList(from, to)) {
        bytes.asLongBuffer().put(at, chunk.bits, 0, chunk.size);
        bytes.asIntBuffer().put(2 * size + at, chunk.rows, 0, chunk.size);
        bytes.put((Long.BYTES + Integer.BYTES) * size + at, chunk.kinds, 0, chunk.size);
        at += chunk.size;
      }
      spilled.add(spill.write(bytes));
      from = to;
    }
    clearHeap();
  }

  void clearHeap() {
    chunks.clear();
    open = new Chunk(0);
  }

  int chunkCount() {
    return spilled.size() + chunks.size();
  }

  Chunk chunk(int index) throws IOException {
    if (index >= spilled.size()) {
      return chunks.get(index - spilled.size());
    }
    ByteBuffer bytes = spill.read(spilled.get(index));
    Chunk chunk = new Chunk(bytes.limit() / BYTES_PER_CELL);
    chunk.size = chunk.rows.length;
    bytes.asLongBuffer().get(0, chunk.bits);
    bytes.asIntBuffer().get(2 * chunk.size, chunk.rows);
    bytes.get((Long.BYTES + Integer.BYTES) * chunk.size, chunk.kinds);
    return chunk;
  }
}
