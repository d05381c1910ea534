package io.pql.engine.store;

import io.pql.engine.value.IntList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Collects where each trace's events start, and stores that in parts. One growing array for
 * millions of traces would need a gap in the heap that a collector may not find.
 */
final class EventStartsBuilder {
  static final int PART_TRACES = 1 << 20;

  private record Part(long address, int count) {}

  private final BlockStore store;
  private final List<Part> parts = new ArrayList<>();
  private final IntList open = new IntList();
  private int stored;

  EventStartsBuilder(BlockStore store) {
    this.store = store;
    open.add(0);
  }

  /** Ends a trace after so many events of the log. */
  void add(int end) throws IOException {
    storeIfFull();
    open.add(end);
  }

  /** The same for several, whose ends count from {@code firstEvent}. */
  void addAll(IntList ends, int firstEvent) throws IOException {
    storeIfFull();
    open.addShifted(ends, firstEvent);
  }

  private void storeIfFull() throws IOException {
    if (open.size() >= PART_TRACES) {
      store();
    }
  }

  private void store() throws IOException {
    parts.add(new Part(store.appendInts(open.array(), open.size()), open.size()));
    stored += open.size();
    open.truncate(0);
  }

  void write(DataOutput directory) throws IOException {
    if (open.size() > 0) {
      store();
    }
    directory.writeInt(stored);
    for (Part part : parts) {
      directory.writeInt(part.count);
      directory.writeLong(part.address);
    }
  }

  static int[] read(DataInput directory, Pages pages) throws IOException {
    int[] starts = new int[directory.readInt()];
    for (int done = 0; done < starts.length; ) {
      int count = directory.readInt();
      pages
          .block(directory.readLong(), count * Integer.BYTES)
          .asIntBuffer()
          .get(starts, done, count);
      done += count;
    }
    return starts;
  }
}
