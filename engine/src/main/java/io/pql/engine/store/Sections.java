package io.pql.engine.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Receives the buffers that a log is made of, one after the other. */
public interface Sections {
  /** Starts the next section, which will have {@code length} bytes. */
  void start(int length) throws IOException;

  /** Adds the remaining bytes to the current section. */
  void write(ByteBuffer bytes) throws IOException;

  /** A heap buffer in the byte order of all sections. */
  static ByteBuffer allocate(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Writes {@code count} ints into the current section. */
  default void write(int[] values, int count) throws IOException {
    int step = 1 << 14;
    for (int from = 0; from < count; from += step) {
      ByteBuffer bytes = allocate(Math.min(step, count - from) * Integer.BYTES);
      bytes.asIntBuffer().put(values, from, Math.min(step, count - from));
      write(bytes);
    }
  }

  /** Keeps the sections on the heap. */
  final class OnHeap implements Sections {
    private final List<ByteBuffer> buffers = new ArrayList<>();

    @Override
    public void start(int length) {
      buffers.add(allocate(length));
    }

    @Override
    public void write(ByteBuffer bytes) {
      buffers.get(buffers.size() - 1).put(bytes);
    }

    /** All sections, each ready to be read. */
    public Iterator<ByteBuffer> finish() {
      for (ByteBuffer buffer : buffers) {
        buffer.flip();
      }
      return buffers.iterator();
    }
  }
}
