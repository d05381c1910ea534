package io.pql.engine.operator.stream;

import io.pql.engine.EngineException;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;

/** Any number of rows, kept as columns on the heap. */
public final class RowBuffer extends Batch {
  private final Vector[] columns;
  private final Dictionaries dictionaries;
  private long objectBytes;

  public RowBuffer(int width, Dictionaries dictionaries) {
    this.dictionaries = dictionaries;
    this.columns = new Vector[width];
    release();
  }

  public int width() {
    return columns.length;
  }

  /** Valid until more rows are added. */
  @Override
  public Vector column(int index) {
    return columns[index];
  }

  public void add(Batch rows) {
    add(rows, 0, rows.size);
  }

  /** Adds {@code count} consecutive rows. */
  public void add(Batch rows, int from, int count) {
    int at = grow(count);
    for (int c = 0; c < columns.length; c++) {
      columns[c].copyRange(at, rows.column(c), from, count);
    }
    countObjects(at);
  }

  /** Adds the rows at the first {@code count} of some places. */
  public void add(Batch rows, int[] places, int count) {
    int at = grow(count);
    for (int c = 0; c < columns.length && count > 0; c++) {
      columns[c].gather(at, rows.column(c), places, 0, count);
    }
    countObjects(at);
  }

  /** Adds {@code count} consecutive rows of one vector for each column. */
  public void add(Vector[] values, int from, int count) {
    int at = grow(count);
    for (int c = 0; c < columns.length; c++) {
      columns[c].copyRange(at, values[c], from, count);
    }
    countObjects(at);
  }

  /** Adds rows for the caller to fill, and returns the first. */
  public int grow(int count) {
    if (size + count < 0) {
      throw new EngineException(
          EngineException.Kind.LIMIT, "a step of the statement has too many rows");
    }
    for (int c = 0; c < columns.length; c++) {
      columns[c] = columns[c].withCapacity(size + count);
    }
    size += count;
    return size - count;
  }

  private void countObjects(int from) {
    for (Vector column : columns) {
      for (int i = from; column.hasObjects() && i < size; i++) {
        objectBytes += column.heapBytes(i);
      }
    }
  }

  /** Drops the rows before {@code first}. */
  void keepFrom(int first) {
    size -= first;
    objectBytes = 0;
    for (Vector column : columns) {
      column.copyRange(0, column, first, size);
    }
    countObjects(0);
  }

  /** Drops the rows, and keeps their room. */
  public void clear() {
    size = 0;
    objectBytes = 0;
  }

  /** Drops the rows and their room. */
  void release() {
    clear();
    for (int c = 0; c < columns.length; c++) {
      columns[c] = new Vector(0, dictionaries);
    }
  }

  /** Roughly the heap that its rows take, with their room to grow. */
  public long bytes() {
    return objectBytes + size * (2L * Long.BYTES * columns.length + 2L * Integer.BYTES);
  }
}
