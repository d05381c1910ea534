package io.pql.engine.store;

/** Counts the heap that a log under construction takes, and says when to store some of it early. */
final class HeapBudget {
  private static final long HEAP = Runtime.getRuntime().maxMemory();
  private static final long ROOM_FOR_CELLS = Math.min(HEAP / 16, 128 << 20);

  /** Larger, because a dictionary that is stored in parts stops being free of duplicates. */
  private static final long ROOM_FOR_TEXTS = Math.min(HEAP / 5, 256 << 20);

  /** Texts lie in one array. To grow, it needs a larger gap, which a small heap may not have. */
  static final long ROOM_FOR_ONE_DICTIONARY = HEAP / 12;

  private long cellBytes;
  private long textBytes;

  /** Negative for bytes that are given back, which may be from before counting started again. */
  void countCells(long bytes) {
    cellBytes = Math.max(0, cellBytes + bytes);
  }

  void countTexts(long bytes) {
    textBytes += bytes;
  }

  /** Whether the open blocks should be stored now. If so, counting starts again. */
  boolean takeCellExcess() {
    boolean excess = cellBytes > ROOM_FOR_CELLS;
    cellBytes = excess ? 0 : cellBytes;
    return excess;
  }

  /** Whether the dictionaries should be stored now. If so, counting starts again. */
  boolean takeTextExcess() {
    boolean excess = textBytes > ROOM_FOR_TEXTS;
    textBytes = excess ? 0 : textBytes;
    return excess;
  }
}
