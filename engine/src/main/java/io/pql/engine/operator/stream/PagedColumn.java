package io.pql.engine.operator.stream;

import io.pql.engine.expr.Slots;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A column on disk that is written in order and read in any. A page that it has given stays valid,
 * so that several can be compared.
 */
final class PagedColumn {
  /** The values of a page. Reading one of them costs all. */
  static final int PAGE = 256;

  /** A prime, so that pages at a round distance do not drive each other out. */
  private static final int SLOTS = 251;

  private final SpillFile file;
  private final Workspace workspace;
  private final Workspace.Account account;
  private final long room;
  private final IntList lengths = new IntList();
  private final @Nullable Vector[] cached = new Vector[SLOTS];
  private final int[] cachedNumbers = new int[SLOTS];
  private long[] positions = {};
  private long cachedBytes;

  /** The page after those in the file. */
  private Vector last;

  private long lastBytes;
  private int size;

  /** It keeps pages of about {@code room} bytes on the heap. */
  PagedColumn(SpillFile file, long room, Workspace workspace) {
    this.file = file;
    this.room = room;
    this.workspace = workspace;
    this.account = workspace.account("a column of large values");
    this.last = new Vector(PAGE, workspace.dictionaries);
  }

  /** Where in its page a row is. */
  static int place(int row) {
    return row % PAGE;
  }

  /** Adds a row, and returns the page in which the caller sets it. */
  Vector grow() {
    if (size > 0 && last.hasObjects()) {
      lastBytes += last.heapBytes(place(size - 1));
      account.hold(lastBytes);
    }
    if (size > 0 && place(size) == 0) {
      long position = file.length();
      file.append(last, PAGE);
      positions = Slots.reserve(positions, lengths.size() + 1);
      positions[lengths.size()] = position;
      lengths.add((int) (file.length() - position));
      last = new Vector(PAGE, workspace.dictionaries);
      lastBytes = 0;
    }
    size++;
    return last;
  }

  void add(Vector values, int count) {
    for (int i = 0; i < count; i++) {
      grow().copy(place(size - 1), values, i);
    }
  }

  /** The page that has a row. */
  Vector page(int row) {
    int number = row / PAGE;
    if (number == lengths.size()) {
      return last;
    }
    int slot = number % SLOTS;
    Vector page = cached[slot];
    return page != null && cachedNumbers[slot] == number ? page : load(number, slot);
  }

  private Vector load(int number, int slot) {
    cachedBytes -= cached[slot] == null ? 0 : lengths.get(cachedNumbers[slot]);
    if (cachedBytes > room) {
      Arrays.fill(cached, null);
      cachedBytes = 0;
    }
    Vector page = file.read(positions[number], lengths.get(number), PAGE);
    cached[slot] = page;
    cachedNumbers[slot] = number;
    cachedBytes += lengths.get(number);
    return page;
  }

  /** Gives its share of the budget back. */
  void close() {
    account.hold(0);
  }
}
