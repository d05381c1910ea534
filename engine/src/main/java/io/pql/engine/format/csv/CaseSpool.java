package io.pql.engine.format.csv;

import io.pql.engine.EngineException;
import io.pql.engine.PrivateFiles;
import io.pql.engine.value.TextIds;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps rows until the file has ended, and gives them back by case. Each row points to the one
 * before it in its case, so the heap holds something for each case but nothing for each row. The
 * rows go to a nameless file once they are many.
 */
final class CaseSpool implements Closeable {
  private static final int FIRST_PAGE_BYTES = 1 << 14;
  private static final int PAGE_BYTES = (1 << 22) - 64;
  private static final long ROOM_ON_HEAP =
      Math.min(Runtime.getRuntime().maxMemory() / 8, 256 << 20);
  private static final long NO_ROW = -1;

  private final @Nullable Path directory;
  private final List<ByteBuffer> pages =
      new ArrayList<>(List.of(ByteBuffer.allocate(FIRST_PAGE_BYTES)));
  private final TextIds cases = new TextIds();
  private long[] lastRows = new long[16];
  private long bytesOnHeap;
  private @Nullable FileChannel file;

  /** Without a directory, all stays on the heap. */
  CaseSpool(@Nullable Path directory) {
    this.directory = directory;
  }

  void add(Row row, int caseCell) throws IOException {
    int known = cases.size();
    int id = cases.idOf(row.bytes(), row.from(caseCell), row.to(caseCell));
    if (id == lastRows.length) {
      lastRows = Arrays.copyOf(lastRows, id + id / 2);
    }
    ByteBuffer page = pageWithRoom(Long.BYTES + row.storedSize());
    long address = ((long) (pages.size() - 1) << Integer.SIZE) | page.position();
    row.write(page.putLong(id == known ? NO_ROW : lastRows[id]));
    lastRows[id] = address;
  }

  private ByteBuffer pageWithRoom(int bytes) throws IOException {
    ByteBuffer page = pages.get(pages.size() - 1);
    if (page.remaining() >= bytes) {
      return page;
    }
    if (directory != null && bytesOnHeap > ROOM_ON_HEAP) {
      pages.set(pages.size() - 1, store(page.flip(), directory));
      page = page.capacity() >= bytes ? page.clear() : ByteBuffer.allocate(bytes);
    } else {
      page = ByteBuffer.allocate(Math.max(bytes, (int) Math.min(4L * page.capacity(), PAGE_BYTES)));
      bytesOnHeap += page.capacity();
    }
    pages.add(page);
    return page;
  }

  private ByteBuffer store(ByteBuffer page, Path in) throws IOException {
    try {
      if (file == null) {
        file = PrivateFiles.scratch(in);
      }
      long start = file.position();
      while (page.hasRemaining()) {
        file.write(page);
      }
      return file.map(FileChannel.MapMode.READ_ONLY, start, page.limit());
    } catch (ClosedByInterruptException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException(
          "its rows cannot be put aside in "
              + in
              + " ("
              + EngineException.reason(e)
              + "); set cacheDir to a place with room for them",
          e);
    }
  }

  /** The cases are numbered in the order of their first rows. */
  int caseCount() {
    return cases.size();
  }

  /** The address of a case's last row. */
  long last(int id) {
    return lastRows[id];
  }

  /** The address of the row before this one in its case, or a negative number. */
  long previous(long address) {
    return pages.get((int) (address >>> Integer.SIZE)).getLong((int) address);
  }

  /** Reads into the object that the rows were added from. */
  void read(long address, Row row) {
    row.read(pages.get((int) (address >>> Integer.SIZE)).position((int) address + Long.BYTES));
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
