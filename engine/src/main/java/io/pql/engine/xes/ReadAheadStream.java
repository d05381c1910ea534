package io.pql.engine.xes;

import io.pql.engine.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** Reads another stream on a thread of its own, so that inflating overlaps with parsing. */
final class ReadAheadStream extends BlockInputStream {
  private static final int BLOCK_BYTES = 1 << 18;
  private static final int BLOCKS = 16;

  private final InputStream source;
  private final BlockingQueue<Block> filled = new ArrayBlockingQueue<>(BLOCKS + 1);
  private final BlockingQueue<Block> free = new ArrayBlockingQueue<>(BLOCKS);
  private final Thread thread = new Thread(this::pump, "pql-inflate");
  private volatile @Nullable Throwable failure;
  private @Nullable Block inUse;

  private record Block(byte[] bytes, int count) {}

  ReadAheadStream(InputStream source) {
    this.source = source;
    thread.setDaemon(true);
    thread.start();
  }

  private void pump() {
    try (source) {
      for (int round = 0; ; round++) {
        byte[] block = round < BLOCKS ? new byte[BLOCK_BYTES] : free.take().bytes();
        int count = source.readNBytes(block, 0, block.length);
        if (count == 0) {
          return;
        }
        filled.add(new Block(block, count));
      }
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      failure = e;
    } finally {
      filled.add(new Block(new byte[0], 0));
    }
  }

  @Override
  ByteBuffer nextBlock() throws IOException {
    if (inUse != null) {
      free.add(inUse);
    }
    try {
      Block block = filled.take();
      inUse = block;
      Throwable cause = failure;
      if (block.count() == 0 && cause != null) {
        throw cause instanceof IOException io ? io : new IOException(cause);
      }
      return ByteBuffer.wrap(block.bytes(), 0, block.count());
    } catch (InterruptedException e) {
      throw Cancellation.interrupted(e);
    }
  }

  /** Waits for the thread, so that the file is closed when this returns. */
  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
