package io.pql.engine.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes the blocks that a log is made of, each as soon as it is full, in their final form.
 *
 * <p>Blocks lie in pages, which are buffers on the heap or mapped from a file. An address is the
 * number of a page and an offset in it.
 */
public abstract class BlockStore {
  private ByteBuffer scratch = ByteBuffer.allocate(0);

  /** Stores the remaining bytes within one page, and returns their address. */
  protected abstract long append(ByteBuffer block) throws IOException;

  protected static long address(int page, int offset) {
    return (long) page << Integer.SIZE | offset;
  }

  /** A buffer to build a block in, every byte of it; valid until the next call. */
  final ByteBuffer scratch(int length) {
    if (scratch.capacity() < length) {
      scratch = ByteBuffer.wrap(new byte[length]).order(ByteOrder.LITTLE_ENDIAN);
    }
    return scratch.clear().limit(length);
  }

  /** Stores the first {@code count} ints as one block. */
  final long appendInts(int[] values, int count) throws IOException {
    ByteBuffer block = scratch(count * Integer.BYTES);
    block.asIntBuffer().put(values, 0, count);
    return append(block);
  }

  /** Keeps the blocks on the heap. */
  public static final class OnHeap extends BlockStore {
    private static final int LARGEST_SHARED_PAGE = 1 << 22;

    private final List<ByteBuffer> pages = new ArrayList<>(List.of(ByteBuffer.allocate(256)));

    @Override
    protected long append(ByteBuffer block) {
      ByteBuffer page = pages.get(pages.size() - 1);
      if (page.remaining() < block.remaining()) {
        // A little under a power of two, so that a page and its header fill whole regions of the
        // heap.
        page =
            ByteBuffer.allocate(
                Math.max(
                    block.remaining(),
                    (int) Math.min(4L * page.capacity(), LARGEST_SHARED_PAGE - 64)));
        pages.add(page);
      }
      long address = address(pages.size() - 1, page.position());
      page.put(block);
      return address;
    }

    Pages pages() {
      return new Pages(pages, null);
    }
  }
}
