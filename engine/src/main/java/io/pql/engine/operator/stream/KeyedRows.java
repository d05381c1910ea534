package io.pql.engine.operator.stream;

import io.pql.engine.value.Vector;

/** Rows that can be found by their keys. Its <em>entries</em> list them key by key. */
interface KeyedRows {
  /**
   * For each of the first {@code count} places of some keys, the range of the entries with them.
   */
  void find(Vector[] wanted, int count, int[] from, int[] to);

  /** Replaces the first {@code count} entries by the places of their rows. */
  void resolve(int[] entries, int count);

  /** The rows at the first {@code count} of some places. Valid until the next call. */
  Batch pick(int[] places, int count);

  /** Whether it is known that no two rows have the same key, and that each entry is its place. */
  boolean isUnique();
}
