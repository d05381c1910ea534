package io.pql.engine.expr;

/** A batch of row numbers. While they are consecutive none is stored, and columns copy in bulk. */
public final class Rows {
  /** The most rows in a batch: small enough for a few vectors to stay in the processor's cache. */
  public static final int BATCH = 1024;

  /** The event of an empty trace, or the trace of an empty log. */
  public static final int MISSING = -1;

  private final int[] rows = new int[BATCH];
  private int size;
  private int first;
  private boolean consecutive = true;

  public Rows clear() {
    size = 0;
    consecutive = true;
    return this;
  }

  public void add(int row) {
    if (consecutive && (row == MISSING || (size > 0 && row != first + size))) {
      spellOut();
    }
    first = size == 0 ? row : first;
    rows[size++] = row;
  }

  /**
   * Adds as many of the rows from {@code from} up to {@code to} as fit; returns the first left out.
   */
  public int addRange(int from, int to) {
    int count = Math.min(to - from, BATCH - size);
    if (consecutive && count > 0 && size > 0 && from != first + size) {
      spellOut();
    }
    first = size == 0 ? from : first;
    for (int i = 0; !consecutive && i < count; i++) {
      rows[size + i] = from + i;
    }
    size += count;
    return from + count;
  }

  /** Replaces the batch with as many of the listed rows as fit, starting at index {@code from}. */
  public Rows set(int[] listed, int from, int to) {
    size = Math.min(to - from, BATCH);
    first = size == 0 ? 0 : listed[from];
    System.arraycopy(listed, from, rows, 0, size);
    int differences = first == MISSING ? 1 : 0;
    for (int i = 0; i < size; i++) {
      differences |= rows[i] ^ (first + i);
    }
    consecutive = differences == 0;
    return this;
  }

  private void spellOut() {
    for (int i = 0; i < size; i++) {
      rows[i] = first + i;
    }
    consecutive = false;
  }

  public int get(int i) {
    return consecutive ? first + i : rows[i];
  }

  public int size() {
    return size;
  }

  public boolean isFull() {
    return size == BATCH;
  }

  boolean isConsecutive() {
    return consecutive;
  }
}
