package io.pql.engine.format;

import io.pql.engine.Cancellation;
import io.pql.engine.format.spi.ChunkedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** Reads another stream on a thread of its own, so that inflating overlaps with parsing. */
final class ReadAheadStream extends ChunkedInputStream {
  private static final int CHUNK_BYTES = 1 << 18;
  private static final int CHUNKS = 16;

  private final InputStream source;
  private final BlockingQueue<Chunk> filled = new ArrayBlockingQueue<>(CHUNKS + 1);
  private final BlockingQueue<Chunk> free = new ArrayBlockingQueue<>(CHUNKS);
  private final Thread thread = new Thread(this::pump, "pql-inflate");
  private volatile @Nullable Throwable failure;
  private @Nullable Chunk inUse;

  private record Chunk(byte[] bytes, int count) {}

  ReadAheadStream(InputStream source) {
    this.source = source;
    thread.setDaemon(true);
    thread.start();
  }

  private void pump() {
    try (source) {
      for (int round = 0; ; round++) {
        byte[] chunk = round < CHUNKS ? new byte[CHUNK_BYTES] : free.take().bytes();
        int count = source.readNBytes(chunk, 0, chunk.length);
        if (count == 0) {
          return;
        }
        filled.add(new Chunk(chunk, count));
      }
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      failure = e;
    } finally {
      filled.add(new Chunk(new byte[0], 0));
    }
  }

  @Override
  protected ByteBuffer nextChunk() throws IOException {
    if (inUse != null) {
      free.add(inUse);
    }
    try {
      Chunk chunk = filled.take();
      inUse = chunk;
      Throwable cause = failure;
      if (chunk.count() == 0 && cause != null) {
        throw cause instanceof IOException io ? io : new IOException(cause);
      }
      return ByteBuffer.wrap(chunk.bytes(), 0, chunk.count());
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
