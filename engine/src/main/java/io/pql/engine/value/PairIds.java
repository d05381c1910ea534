package io.pql.engine.value;

import org.jspecify.annotations.Nullable;

/** Numbers distinct pairs of small numbers from 0, in the order they first appear. */
public final class PairIds {
  private static final int MOST_BITS = 10;
  private static final int LEAST_CELLS = 1 << 16;
  private static final int CELLS_PER_PAIR = 16;

  /**
   * While it is full enough, a table with a row of 2^bits cells for each first. A cell has one more
   * than the number of its pair.
   */
  private int[] table = {};

  private int bits;

  /** The pairs, once they no longer fit the table. */
  private @Nullable LongIntMap hashed;

  private final IntList firsts = new IntList();
  private final IntList seconds = new IntList();

  private static long keyOf(int first, int second) {
    return (long) first << Integer.SIZE | second;
  }

  /** The number of the pair, which is {@link #size} if it is new. Neither may be negative. */
  public int idOf(int first, int second) {
    int id = find(first, second);
    if (id == LongIntMap.ABSENT) {
      id = size();
      firsts.add(first);
      seconds.add(second);
      enter(id);
    }
    return id;
  }

  /**
   * Replaces {@code count} firsts, from {@code at} on, by the numbers of their pairs with some
   * seconds.
   */
  public void idsOf(int[] values, int at, int[] partners, int count) {
    for (int i = 0; i < count; i++) {
      i = replaceKnown(values, at, partners, i, count);
      if (i < count) {
        values[at + i] = idOf(values[at + i], partners[i]);
      }
    }
  }

  /** Stops at the first pair that is not in the table. */
  private int replaceKnown(int[] values, int at, int[] partners, int from, int to) {
    int[] cells = table;
    int shift = bits;
    int rows = cells.length >> shift;
    for (int i = from; i < to; i++) {
      int id =
          values[at + i] < rows && partners[i] >>> shift == 0
              ? cells[(values[at + i] << shift) + partners[i]]
              : 0;
      if (id == 0) {
        return i;
      }
      values[at + i] = id - 1;
    }
    return to;
  }

  private void enter(int id) {
    if (hashed != null) {
      hashed.put(keyOf(first(id), second(id)), id);
      return;
    }
    int wider = Math.max(bits, Integer.SIZE - Integer.numberOfLeadingZeros(second(id)));
    if (wider == bits && ((long) first(id) << bits) + second(id) < table.length) {
      table[(first(id) << bits) + second(id)] = id + 1;
      return;
    }
    long cells = Math.max((2 * (first(id) + 1L)) << wider, (long) table.length << (wider - bits));
    boolean fits =
        wider <= MOST_BITS
            && cells <= Math.min(1 << 28, Math.max(LEAST_CELLS, (long) CELLS_PER_PAIR * size()));
    hashed = fits ? null : new LongIntMap();
    table = new int[fits ? (int) cells : 0];
    bits = wider;
    for (int old = 0; old <= id; old++) {
      enter(old);
    }
  }

  /** The number of the pair, or {@link LongIntMap#ABSENT}. */
  public int find(int first, int second) {
    long cell = ((long) first << bits) + second;
    if (second >>> bits == 0 && cell < table.length) {
      return table[(int) cell] - 1;
    }
    return hashed == null ? LongIntMap.ABSENT : hashed.get(keyOf(first, second));
  }

  public int first(int id) {
    return firsts.get(id);
  }

  public int second(int id) {
    return seconds.get(id);
  }

  public int size() {
    return firsts.size();
  }

  public void clear() {
    for (int id = 0; hashed == null && id < size(); id++) {
      table[(first(id) << bits) + second(id)] = 0;
    }
    if (hashed != null) {
      hashed.clear();
    }
    firsts.truncate(0);
    seconds.truncate(0);
  }

  public long bytes() {
    return (hashed == null ? (long) Integer.BYTES * table.length : hashed.bytes())
        + 2L * Integer.BYTES * firsts.array().length;
  }
}
