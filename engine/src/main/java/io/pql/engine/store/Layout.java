package io.pql.engine.store;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.nio.IntBuffer;
import java.util.Arrays;

/** How the rows of a column map to its cells. {@code base} turns a code into a handle. */
public sealed interface Layout {
  /** Reads one row into {@code out[at]}. */
  void read(int row, Vector out, int at, long base);

  /** Reads {@code count} rows from {@code row} on into {@code out}, from {@code at} on. */
  void readRange(int row, int count, Vector out, int at, long base);

  /** One cell for each row. */
  final class Dense implements Layout {
    private final Cells cells;

    Dense(Cells cells) {
      this.cells = cells;
    }

    @Override
    public void read(int row, Vector out, int at, long base) {
      cells.read(row, out, at, base);
    }

    @Override
    public void readRange(int row, int count, Vector out, int at, long base) {
      cells.readRange(row, count, out, at, base);
    }
  }

  /**
   * Cells only for the rows that have a value, so that rare keys take no more room than their data.
   */
  final class Sparse implements Layout {
    private final IntBuffer rows;
    private final Cells cells;

    Sparse(IntBuffer rows, Cells cells) {
      this.rows = rows;
      this.cells = cells;
    }

    @Override
    public void read(int row, Vector out, int at, long base) {
      int index = firstAtOrAfter(row);
      if (index < rows.limit() && rows.get(index) == row) {
        cells.read(index, out, at, base);
      } else {
        out.kinds[at] = Kinds.NULL;
      }
    }

    @Override
    public void readRange(int row, int count, Vector out, int at, long base) {
      Arrays.fill(out.kinds, at, at + count, Kinds.NULL);
      for (int index = firstAtOrAfter(row);
          index < rows.limit() && rows.get(index) < row + count;
          index++) {
        cells.read(index, out, at + rows.get(index) - row, base);
      }
    }

    private int firstAtOrAfter(int row) {
      int low = 0;
      int high = rows.limit();
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (rows.get(middle) < row) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }
  }

  /** Some of the rows of another layout: what a transaction sees after its own deletes. */
  final class Subset implements Layout {
    private final Layout all;
    private final int[] kept;

    Subset(Layout all, int[] kept) {
      this.all = all;
      this.kept = kept;
    }

    @Override
    public void read(int row, Vector out, int at, long base) {
      all.read(kept[row], out, at, base);
    }

    @Override
    public void readRange(int row, int count, Vector out, int at, long base) {
      for (int i = 0; i < count; i++) {
        all.read(kept[row + i], out, at + i, base);
      }
    }
  }
}
