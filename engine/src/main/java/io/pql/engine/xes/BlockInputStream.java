package io.pql.engine.xes;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** A stream whose bytes are produced a block at a time. */
abstract class BlockInputStream extends InputStream {
  private ByteBuffer block = ByteBuffer.allocate(0);
  private boolean ended;

  /** The next bytes; none at the end. */
  abstract ByteBuffer nextBlock() throws IOException;

  @Override
  public final int read() throws IOException {
    return hasMore() ? block.get() & 0xFF : -1;
  }

  @Override
  public final int read(byte[] target, int offset, int length) throws IOException {
    if (length == 0 || !hasMore()) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, block.remaining());
    block.get(target, offset, count);
    return count;
  }

  private boolean hasMore() throws IOException {
    if (!block.hasRemaining() && !ended) {
      block = nextBlock();
      ended = !block.hasRemaining();
    }
    return !ended;
  }
}
