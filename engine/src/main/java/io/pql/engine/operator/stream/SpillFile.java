package io.pql.engine.operator.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.EngineException;
import io.pql.engine.PrivateFiles;
import io.pql.engine.expr.Composite;
import io.pql.engine.expr.ValueType;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Batches on disk, in a file that only its owner can read and that goes when it is closed or the
 * process ends. Texts of logs stay dictionary handles, so it is of use to no other pass.
 */
final class SpillFile {
  private static final byte DECIMAL = 0;
  private static final byte ARRAY = 1;
  private static final byte MAP = 2;

  private final Path directory;
  private final Workspace workspace;
  private final FileChannel channel;
  private ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
  private long length;

  SpillFile(Path directory, Workspace workspace) {
    this.directory = directory;
    this.workspace = workspace;
    try {
      channel = PrivateFiles.scratch(directory);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Where the next batch will start. */
  long length() {
    return length;
  }

  void append(Batch rows, int width) {
    buffer.clear().putInt(0).putInt(rows.size());
    for (int c = 0; c < width; c++) {
      put(rows.column(c), rows.size());
    }
    write(length, buffer.putInt(0, buffer.position()).flip());
  }

  /** Appends the first {@code count} values of a vector. */
  void append(Vector values, int count) {
    buffer.clear();
    put(values, count);
    write(length, buffer.flip());
  }

  /** Writes some ints to a place of the caller's choice. */
  void write(long position, int[] values) {
    buffer.clear().asIntBuffer().put(values);
    write(position, buffer.limit(values.length * Integer.BYTES));
  }

  private void write(long position, ByteBuffer bytes) {
    workspace.cancellation.check();
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, position + bytes.position());
      }
      length = Math.max(length, position + bytes.limit());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void put(Vector values, int count) {
    reserve(count * (1 + Long.BYTES));
    buffer.put(values.kinds, 0, count).asLongBuffer().put(values.bits, 0, count);
    buffer.position(buffer.position() + count * Long.BYTES);
    for (int i = 0; values.hasObjects() && i < count; i++) {
      if (!values.isComputed(i)) {
        continue;
      }
      if (values.kinds[i] != Kinds.OBJECT) {
        putBytes(values.bytes(i));
      } else if (values.object(i) instanceof Composite composite) {
        reserve(1 + Integer.BYTES);
        buffer.put(composite.isMap() ? MAP : ARRAY).putInt(composite.size());
        putBytes(
            composite.types().stream()
                .map(ValueType::name)
                .collect(Collectors.joining(" "))
                .getBytes(UTF_8));
        put(composite.items(), composite.size());
      } else {
        reserve(1);
        buffer.put(DECIMAL);
        putBytes(values.object(i).toString().getBytes(UTF_8));
      }
    }
  }

  private void putBytes(byte[] bytes) {
    reserve(Integer.BYTES + bytes.length);
    buffer.putInt(bytes.length).put(bytes);
  }

  private void reserve(int more) {
    if (buffer.remaining() < more) {
      buffer =
          ByteBuffer.allocate(Math.max(2 * buffer.capacity(), buffer.position() + more))
              .put(buffer.flip());
    }
  }

  /**
   * Replaces the rows of {@code into} with the batch at a position, and returns that of the next.
   */
  long read(long position, RowBuffer into) {
    fill(position, Integer.BYTES);
    int bytes = buffer.getInt();
    fill(position + Integer.BYTES, bytes - Integer.BYTES);
    into.clear();
    into.grow(buffer.getInt());
    for (int c = 0; c < into.width(); c++) {
      get(into.column(c), into.size());
    }
    return position + bytes;
  }

  /** Reads the {@code count} values that were appended as so many bytes at a position. */
  Vector read(long position, int bytes, int count) {
    Vector values = new Vector(count, workspace.dictionaries);
    fill(position, bytes);
    get(values, count);
    return values;
  }

  void read(long position, int[] into) {
    fill(position, into.length * Integer.BYTES);
    buffer.asIntBuffer().get(into);
  }

  private void fill(long position, int bytes) {
    workspace.cancellation.check();
    // The buffer has held every batch when it was written.
    buffer.clear().limit(bytes);
    try {
      while (buffer.hasRemaining()) {
        if (channel.read(buffer, position + buffer.position()) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    buffer.flip();
  }

  private void get(Vector values, int count) {
    buffer.get(values.kinds, 0, count).asLongBuffer().get(values.bits, 0, count);
    buffer.position(buffer.position() + count * Long.BYTES);
    for (int i = 0; i < count; i++) {
      if (!values.isComputed(i)) {
        continue;
      }
      if (values.kinds[i] != Kinds.OBJECT) {
        values.setText(i, values.kinds[i], getBytes());
        continue;
      }
      byte form = buffer.get();
      if (form == DECIMAL) {
        values.setObject(i, new BigDecimal(new String(getBytes(), UTF_8)));
      } else {
        Vector items = new Vector(buffer.getInt(), workspace.dictionaries);
        List<ValueType> types =
            Stream.of(new String(getBytes(), UTF_8).split(" ")).map(ValueType::valueOf).toList();
        get(items, items.capacity());
        values.setObject(i, new Composite(items, types, form == MAP));
      }
    }
  }

  private byte[] getBytes() {
    byte[] bytes = new byte[buffer.getInt()];
    buffer.get(bytes);
    return bytes;
  }

  private EngineException failure(IOException cause) {
    // Closing a result from another thread closes its files.
    workspace.cancellation.check();
    return EngineException.io(
        "the statement does not fit the heap, and cannot spill to " + directory, cause);
  }

  boolean isClosed() {
    return !channel.isOpen();
  }

  void close() {
    try {
      channel.close();
    } catch (IOException e) {
      // Nothing in it is needed any more, and the system removes it.
    }
  }
}
