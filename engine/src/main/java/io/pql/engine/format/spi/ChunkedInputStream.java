package io.pql.engine.format.spi;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** A stream whose bytes are produced a chunk at a time. */
public abstract class ChunkedInputStream extends InputStream {
  private ByteBuffer chunk = ByteBuffer.allocate(0);
  private boolean ended;

  /** The next bytes; none at the end. */
  protected abstract ByteBuffer nextChunk() throws IOException;

  @Override
  public final int read() throws IOException {
    return hasMore() ? chunk.get() & 0xFF : -1;
  }

  @Override
  public final int read(byte[] target, int offset, int length) throws IOException {
    if (length == 0 || !hasMore()) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, chunk.remaining());
    chunk.get(target, offset, count);
    return count;
  }

  private boolean hasMore() throws IOException {
    if (!chunk.hasRemaining() && !ended) {
      chunk = nextChunk();
      ended = !chunk.hasRemaining();
    }
    return !ended;
  }
}
