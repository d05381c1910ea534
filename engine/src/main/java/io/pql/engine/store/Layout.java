package io.pql.engine.store;

import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;

/** Where the values of a column's rows are. {@code base} turns a code into a handle. */
public sealed interface Layout {
  /** Reads one row into {@code out[at]}. */
  void read(int row, Vector out, int at, long base);

  /** Reads {@code count} rows from {@code row} on into {@code out}, from {@code at} on. */
  void readRange(int row, int count, Vector out, int at, long base);

  /** In order, the rows that can have a value: at most twice as many as do. */
  IntList rows();

  /** Blocks in the order of their rows. The rows between them have no value, and take no room. */
  final class Blocks implements Layout {
    private final Block[] blocks;
    private final int[] endRows;

    Blocks(List<Block> blocks) {
      this.blocks = blocks.toArray(new Block[0]);
      this.endRows = new int[blocks.size()];
      for (int i = 0; i < endRows.length; i++) {
        endRows[i] = this.blocks[i].endRow;
      }
    }

    @Override
    public IntList rows() {
      IntList rows = new IntList();
      for (Block block : blocks) {
        block.addRows(rows);
      }
      return rows;
    }

    /** The first block that ends after a row. */
    private int blockFrom(int row) {
      int found = Arrays.binarySearch(endRows, row);
      return found < 0 ? -found - 1 : found + 1;
    }

    @Override
    public void read(int row, Vector out, int at, long base) {
      int index = blockFrom(row);
      if (index < blocks.length && blocks[index].firstRow <= row) {
        blocks[index].read(row, out, at, base);
      } else {
        out.kinds[at] = Kinds.NULL;
      }
    }

    @Override
    public void readRange(int row, int count, Vector out, int at, long base) {
      int done = row;
      for (int index = blockFrom(row);
          index < blocks.length && blocks[index].firstRow < row + count;
          index++) {
        int from = Math.max(row, blocks[index].firstRow);
        Arrays.fill(out.kinds, at + done - row, at + from - row, Kinds.NULL);
        done = Math.min(row + count, endRows[index]);
        blocks[index].readRange(from, done - from, out, at + from - row, base);
      }
      Arrays.fill(out.kinds, at + done - row, at + count, Kinds.NULL);
    }

    /** Reads the bare {@link Column#codes codes} of {@code count} rows from {@code row} on. */
    public void readCodes(int row, int count, int[] out) {
      for (int index = blockFrom(row), done = 0; done < count; index++) {
        int inBlock = Math.min(count - done, endRows[index] - row - done);
        blocks[index].readCodes(row + done, inBlock, out, done);
        done += inBlock;
      }
    }
  }

  /**
   * Some of the rows of another layout: what a filter keeps, or a transaction after its deletes.
   */
  final class Subset implements Layout {
    /** If one row in so many is kept, reading them all is quicker than finding each. */
    private static final int DENSE = 16;

    private final Layout all;
    private final int[] kept;

    Subset(Layout all, int[] kept) {
      this.all = all;
      this.kept = kept;
    }

    @Override
    public IntList rows() {
      IntList rows = new IntList();
      IntList original = all.rows();
      for (int i = 0; i < original.size(); i++) {
        int row = Arrays.binarySearch(kept, original.get(i));
        if (row >= 0) {
          rows.add(row);
        }
      }
      return rows;
    }

    @Override
    public void read(int row, Vector out, int at, long base) {
      all.read(kept[row], out, at, base);
    }

    @Override
    public void readRange(int row, int count, Vector out, int at, long base) {
      int span = count == 0 ? 0 : kept[row + count - 1] - kept[row] + 1;
      if (count > DENSE && span / DENSE < count) {
        Vector between = new Vector(span, out.dictionaries());
        all.readRange(kept[row], span, between, 0, base);
        for (int i = 0; i < count; i++) {
          int place = kept[row + i] - kept[row];
          out.set(at + i, between.kinds[place], between.bits[place]);
        }
        return;
      }
      for (int i = 0; i < count; i++) {
        all.read(kept[row + i], out, at + i, base);
      }
    }
  }
}
