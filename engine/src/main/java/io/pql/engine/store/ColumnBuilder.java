package io.pql.engine.store;

import io.pql.engine.value.Kinds;
import io.pql.engine.xes.XesException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Collects the values of one key, then writes them in the layout that suits them, and reads it. */
final class ColumnBuilder {
  /** A column is sparse if fewer than one row in this many has a value. */
  private static final int SPARSE_BELOW = 16;

  private static final int WINDOW_ROWS = 1 << 14;

  /** The parts of a cell, each of which has a section of its own. */
  private enum Part {
    ROWS,
    KINDS,
    INTS,
    LONGS
  }

  private final CellLog cells;
  private final DictionaryBuilder dictionary;
  private final int[] counts = new int[Kinds.COUNT];
  private int declaredKinds;

  ColumnBuilder(Spill spill) {
    cells = new CellLog(spill);
    dictionary = new DictionaryBuilder(spill);
  }

  void add(int row, byte kind, long bits) {
    cells.add(row, kind, bits);
    counts[kind]++;
  }

  void addText(int row, byte kind, byte[] bytes, int from, int to) throws XesException {
    add(row, kind, dictionary.codeOf(bytes, from, to));
  }

  /** Notes the type of a value that is missing, in case the column gets no other. */
  void declare(byte kind) {
    declaredKinds |= Kinds.mask(kind);
  }

  /** Takes back the value of the row that is being built, if it has one. */
  void remove(int row) {
    byte kind = cells.remove(row);
    counts[kind] -= kind == Kinds.NULL ? 0 : 1;
  }

  void spillCells() throws IOException {
    cells.spill();
  }

  void spillTexts() throws IOException {
    dictionary.spill();
  }

  Column toHeapColumn(int rows) throws IOException {
    ByteArrayOutputStream directory = new ByteArrayOutputStream();
    Sections.OnHeap sections = new Sections.OnHeap();
    write(rows, new DataOutputStream(directory), sections);
    return read(
        new DataInputStream(new ByteArrayInputStream(directory.toByteArray())),
        sections.finish(),
        null);
  }

  void write(int rows, DataOutput directory, Sections sections) throws IOException {
    int present = 0;
    int kinds = 0;
    for (int kind = 0; kind < counts.length; kind++) {
      directory.writeInt(counts[kind]);
      present += counts[kind];
      kinds |= counts[kind] > 0 ? Kinds.mask(kind) : 0;
    }
    boolean sparse = present <= rows / SPARSE_BELOW;
    boolean uniform = Integer.bitCount(kinds) == 1 && (sparse || present == rows);
    boolean narrow =
        kinds == Kinds.mask(Kinds.BOOLEAN) || Integer.numberOfTrailingZeros(kinds) >= Kinds.STRING;
    directory.writeInt(kinds == 0 ? declaredKinds : kinds);
    directory.writeBoolean(sparse);
    directory.writeBoolean(uniform);
    directory.writeBoolean(narrow);
    directory.writeBoolean(
        counts[Kinds.STRING] + counts[Kinds.UUID] == rows && dictionary.isUnique());
    int length = sparse ? present : rows;
    if (sparse) {
      write(Part.ROWS, length, true, sections);
    }
    if (!uniform) {
      write(Part.KINDS, length, sparse, sections);
    }
    write(narrow ? Part.INTS : Part.LONGS, length, sparse, sections);
    cells.clearHeap();
    dictionary.write(directory, sections);
  }

  /** Writes one part of every cell, at the cell's index or, with zeros between, at its row. */
  private void write(Part part, int length, boolean byIndex, Sections sections) throws IOException {
    int width = part == Part.KINDS ? 1 : part == Part.LONGS ? Long.BYTES : Integer.BYTES;
    sections.start(length * width);
    long[] window = new long[Math.min(length, WINDOW_ROWS)];
    int start = 0;
    int index = 0;
    for (int c = 0; c < cells.chunkCount(); c++) {
      CellLog.Chunk chunk = cells.chunk(c);
      int done = place(part, chunk, 0, byIndex ? index - start : -start, byIndex, window);
      while (done < chunk.size) {
        flush(window, window.length, width, sections);
        start += window.length;
        done = place(part, chunk, done, byIndex ? index - start : -start, byIndex, window);
      }
      index += chunk.size;
    }
    for (; start < length; start += window.length) {
      flush(window, Math.min(window.length, length - start), width, sections);
    }
  }

  /** Places cells from {@code from} on, and returns the first one that lies beyond the window. */
  private static int place(
      Part part, CellLog.Chunk chunk, int from, int shift, boolean byIndex, long[] window) {
    for (int i = from; i < chunk.size; i++) {
      int at = shift + (byIndex ? i : chunk.rows[i]);
      if (at >= window.length) {
        return i;
      }
      window[at] =
          part == Part.ROWS ? chunk.rows[i] : part == Part.KINDS ? chunk.kinds[i] : chunk.bits[i];
    }
    return chunk.size;
  }

  private static void flush(long[] window, int count, int width, Sections sections)
      throws IOException {
    ByteBuffer bytes = Sections.allocate(count * width);
    if (width == Long.BYTES) {
      bytes.asLongBuffer().put(window, 0, count);
    } else if (width == Integer.BYTES) {
      int[] ints = new int[count];
      for (int i = 0; i < count; i++) {
        ints[i] = (int) window[i];
      }
      bytes.asIntBuffer().put(ints);
    } else {
      byte[] narrowed = new byte[count];
      for (int i = 0; i < count; i++) {
        narrowed[i] = (byte) window[i];
      }
      bytes.put(0, narrowed);
    }
    sections.write(bytes);
    Arrays.fill(window, 0);
  }

  /** Reads what {@link #write} wrote. */
  static Column read(DataInput directory, Iterator<ByteBuffer> sections, @Nullable Column nested)
      throws IOException {
    int[] counts = new int[Kinds.COUNT];
    for (int kind = 0; kind < counts.length; kind++) {
      counts[kind] = directory.readInt();
    }
    int kinds = directory.readInt();
    boolean sparse = directory.readBoolean();
    boolean uniform = directory.readBoolean();
    boolean narrow = directory.readBoolean();
    boolean unique = directory.readBoolean();
    IntBuffer rows = sparse ? sections.next().asIntBuffer() : null;
    Cells cells = new Cells(uniform ? null : sections.next(), kinds, sections.next(), narrow);
    Layout layout = rows == null ? new Layout.Dense(cells) : new Layout.Sparse(rows, cells);
    return new Column(
        layout, DictionaryBuilder.read(directory, sections), counts, kinds, unique, nested);
  }
}
