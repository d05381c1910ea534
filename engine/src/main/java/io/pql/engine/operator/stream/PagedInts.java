package io.pql.engine.operator.stream;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** An array of ints, at first zeros, of which only some pages need be on the heap. */
final class PagedInts {
  private static final int PAGE = 256;

  private final @Nullable SpillFile file;
  private final int[][] pages;
  private final int[] numbers;
  private final boolean[] isChanged;
  private final BitSet stored = new BitSet();

  /** All on the heap. */
  PagedInts(int size) {
    this(size, Long.MAX_VALUE, null);
  }

  /** What does not fit {@code room} bytes goes to a file of its own. */
  PagedInts(int size, long room, @Nullable SpillFile file) {
    int slots = (int) Math.min(size / PAGE, room / (PAGE * Integer.BYTES)) + 1;
    this.file = file;
    this.pages = new int[slots][PAGE];
    this.numbers = new int[slots];
    this.isChanged = new boolean[slots];
    for (int slot = 0; slot < slots; slot++) {
      numbers[slot] = slot;
    }
  }

  int get(int index) {
    return pages[slotOf(index / PAGE)][index % PAGE];
  }

  void set(int index, int value) {
    int slot = slotOf(index / PAGE);
    pages[slot][index % PAGE] = value;
    isChanged[slot] = true;
  }

  private int slotOf(int number) {
    if (file == null) {
      return number;
    }
    int slot = number % pages.length;
    if (numbers[slot] == number) {
      return slot;
    } else if (isChanged[slot]) {
      file.write((long) numbers[slot] * PAGE * Integer.BYTES, pages[slot]);
      stored.set(numbers[slot]);
    }
    if (stored.get(number)) {
      file.read((long) number * PAGE * Integer.BYTES, pages[slot]);
    } else {
      Arrays.fill(pages[slot], 0);
    }
    numbers[slot] = number;
    isChanged[slot] = false;
    return slot;
  }
}
