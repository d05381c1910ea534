package io.pql.engine.value;

/** Numbers distinct pairs of small numbers from 0, in the order they first appear. */
public final class PairIds {
  private static final int SMALL_BITS = 6;

  private final LongIntMap ids = new LongIntMap();
  private final IntList firsts = new IntList();
  private final IntList seconds = new IntList();

  /** Pairs whose second is small get keys that lie close together. */
  private static long keyOf(int first, int second) {
    return second >>> SMALL_BITS == 0
        ? (long) first << SMALL_BITS | second
        : Long.MIN_VALUE | (long) first << Integer.SIZE | second;
  }

  /** The number of the pair, which is {@link #size} if it is new. Neither may be negative. */
  public int idOf(int first, int second) {
    int id = find(first, second);
    if (id == LongIntMap.ABSENT) {
      id = size();
      ids.put(keyOf(first, second), id);
      firsts.add(first);
      seconds.add(second);
    }
    return id;
  }

  /** The number of the pair, or {@link LongIntMap#ABSENT}. */
  public int find(int first, int second) {
    return ids.get(keyOf(first, second));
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
    ids.clear();
    firsts.truncate(0);
    seconds.truncate(0);
  }

  public long bytes() {
    return ids.bytes() + 2L * Integer.BYTES * firsts.array().length;
  }
}
