package io.pql.engine.store;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** Where a log under construction puts the parts that it has no room for on the heap. */
public final class Spill implements Closeable {
  /** Opens a scratch file that goes away when it is closed. */
  public interface ScratchFile {
    FileChannel open() throws IOException;
  }

  private static final long HEAP = Runtime.getRuntime().maxMemory();
  private static final long ROOM_FOR_CELLS = Math.min(HEAP / 16, 128 << 20);

  /** Larger, because a dictionary that is written out stops being free of duplicates. */
  private static final long ROOM_FOR_TEXTS = Math.min(HEAP / 5, 512 << 20);

  private final @Nullable ScratchFile scratch;
  private @Nullable FileChannel file;
  private long cellBytes;
  private long textBytes;

  private Spill(@Nullable ScratchFile scratch) {
    this.scratch = scratch;
  }

  /** Keeps everything on the heap. */
  public static Spill none() {
    return new Spill(null);
  }

  public static Spill to(ScratchFile scratch) {
    return new Spill(scratch);
  }

  void countCells(long bytes) {
    cellBytes += bytes;
  }

  void countTexts(long bytes) {
    textBytes += bytes;
  }

  void cellsWereWritten() {
    cellBytes = 0;
  }

  void textsWereWritten() {
    textBytes = 0;
  }

  boolean hasTooManyCells() {
    return cellBytes > ROOM_FOR_CELLS && scratch != null;
  }

  boolean hasTooManyTexts() {
    return textBytes > ROOM_FOR_TEXTS && scratch != null;
  }

  /** A part that was written out. */
  record Piece(long offset, int length) {}

  Piece write(ByteBuffer bytes) throws IOException {
    try {
      if (file == null) {
        file = requireNonNull(scratch).open();
      }
      Piece piece = new Piece(file.position(), bytes.remaining());
      while (bytes.hasRemaining()) {
        // In slices, because the JDK copies a heap buffer whole into native memory that it keeps.
        bytes.position(
            bytes.position()
                + file.write(bytes.slice().limit(Math.min(bytes.remaining(), 1 << 20))));
      }
      return piece;
    } catch (IOException e) {
      throw new StorageException(e);
    }
  }

  ByteBuffer read(Piece piece) throws IOException {
    ByteBuffer bytes = Sections.allocate(piece.length());
    while (bytes.hasRemaining()) {
      int count =
          requireNonNull(file)
              .read(
                  bytes.slice().limit(Math.min(bytes.remaining(), 1 << 20)),
                  piece.offset() + bytes.position());
      if (count < 0) {
        throw new StorageException(new EOFException("the scratch file was cut short"));
      }
      bytes.position(bytes.position() + count);
    }
    return bytes.flip();
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
