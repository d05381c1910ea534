package io.pql.engine.value;

import java.util.Arrays;

/** A growing array of ints. */
public final class IntList {
  private int[] items;
  private int size;

  public IntList() {
    this(8);
  }

  public IntList(int capacity) {
    items = new int[capacity];
  }

  public void add(int item) {
    reserve(1);
    items[size++] = item;
  }

  /** Adds {@code from} up to, but not including, {@code to}. */
  public void addRange(int from, int to) {
    reserve(to - from);
    for (int item = from; item < to; item++) {
      items[size++] = item;
    }
  }

  public void addAll(int[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, items, size, to - from);
    size += to - from;
  }

  /** Adds the items of another list, each greater by {@code shift}. */
  public void addShifted(IntList source, int shift) {
    reserve(source.size);
    for (int i = 0; i < source.size; i++) {
      items[size + i] = source.items[i] + shift;
    }
    size += source.size;
  }

  private void reserve(int more) {
    if (size + more > items.length) {
      items = Arrays.copyOf(items, Math.max(size + more, size + size / 2 + 4));
    }
  }

  public int get(int index) {
    return items[index];
  }

  public int size() {
    return size;
  }

  public void truncate(int newSize) {
    size = newSize;
  }

  /** The backing array, valid up to {@link #size} and until the next addition. */
  public int[] array() {
    return items;
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
