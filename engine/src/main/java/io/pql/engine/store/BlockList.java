package io.pql.engine.store;

import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Stores the finished blocks of a column, and lists them. Those of a long column are held back and
 * stored side by side: the system reads and maps far more of a file than the block that is touched,
 * so a scan of one column would otherwise fetch all the others too.
 */
final class BlockList {
  private static final int LONGEST_RUN_BYTES = 1 << 20;

  /** A run has at most one block for every so many that came before. */
  private static final int BLOCKS_BEFORE_EACH = 64;

  private record Held(Block.Format format, ByteBuffer bytes) {}

  private final BlockStore store;
  private final HeapBudget budget;

  /** The format and address of each block that has been stored. */
  private final ByteArrayOutputStream directory = new ByteArrayOutputStream(0);

  private int stored;
  private final List<Held> held = new ArrayList<>();
  private int heldBytes;

  BlockList(BlockStore store, HeapBudget budget) {
    this.store = store;
    this.budget = budget;
  }

  /** Where to build the next block, before it is added. */
  ByteBuffer bufferFor(Block.Format format) {
    return endsRun(format)
        ? store.scratch(format.length())
        : ByteBuffer.allocate(format.length()).order(ByteOrder.LITTLE_ENDIAN);
  }

  void add(Block.Format format, ByteBuffer block) throws IOException {
    boolean endsRun = endsRun(format);
    held.add(new Held(format, block));
    heldBytes += format.length();
    budget.countCells(format.length());
    if (endsRun) {
      flush();
    }
  }

  private boolean endsRun(Block.Format next) {
    return held.size() >= stored / BLOCKS_BEFORE_EACH
        || heldBytes + next.length() >= LONGEST_RUN_BYTES;
  }

  void flush() throws IOException {
    DataOutputStream out = new DataOutputStream(directory);
    for (Held block : held) {
      block.format.write(out);
      out.writeLong(store.append(block.bytes));
    }
    stored += held.size();
    held.clear();
    budget.countCells(-heldBytes);
    heldBytes = 0;
  }

  void write(DataOutput out) throws IOException {
    flush();
    out.writeInt(stored);
    out.write(directory.toByteArray());
  }

  static Layout read(DataInput in, Pages pages) throws IOException {
    List<Block> all = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      Block.Format format = Block.Format.read(in);
      all.add(new Block(format, pages, in.readLong()));
    }
    return new Layout.Blocks(all);
  }
}
