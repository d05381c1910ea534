package io.pql.engine.value;

import java.util.Arrays;

/**
 * A map from longs to ints that are not negative. Ids and dictionary codes lie close together, so
 * keys near the first are looked up in an array, and only the rest are hashed.
 */
public final class LongIntMap {
  public static final int ABSENT = -1;

  private static final int LEAST_NEAR = 1 << 12;
  private static final int SPREAD = 16;
  private static final int[] NO_INTS = {};
  private static final long[] NO_LONGS = {};

  // Both arrays hold one more than the value, so that zero is an empty place.
  private int[] near = NO_INTS;
  private long base;
  private int nearUsed;

  private long[] farKeys = NO_LONGS;
  private int[] far = NO_INTS;
  private int farCount;
  private int size;

  public int get(long key) {
    long place = key - base;
    if (place >= 0 && place < nearUsed && near[(int) place] != 0) {
      return near[(int) place] - 1;
    }
    return farCount == 0 ? ABSENT : far[slotOf(key)] - 1;
  }

  /**
   * Looks up the keys from place {@code from} on for as long as they are near and of one kind, and
   * returns the place where that ends. Value {@code i} goes to {@code values[at + i]}.
   */
  public int getNear(Vector keys, byte kind, int from, int to, int[] values, int at) {
    byte[] kinds = keys.kinds;
    long[] bits = keys.bits;
    int[] table = near;
    long first = base;
    for (int i = from; i < to; i++) {
      long place = bits[i] - first;
      if (kinds[i] != kind || place < 0 || place >= table.length || table[(int) place] == 0) {
        return i;
      }
      values[at + i] = table[(int) place] - 1;
    }
    return to;
  }

  /**
   * The same for all of some keys, of which the nulls get a given value; false if any is not near.
   */
  boolean getAllNear(Vector keys, byte kind, int ofNull, int count, int[] values, int at) {
    byte[] kinds = keys.kinds;
    long[] bits = keys.bits;
    int[] table = near;
    long first = base;
    int missing = 0;
    for (int i = 0; i < count; i++) {
      int present = -kinds[i] >> (Integer.SIZE - 1);
      long place = (bits[i] - first) & present;
      if (place < 0 || place >= table.length || ((kinds[i] ^ kind) & present) != 0) {
        return false;
      }
      int value = ((table[(int) place] - 1) & present) | (ofNull & ~present);
      values[at + i] = value;
      missing |= value;
    }
    return missing >= 0;
  }

  /** Adds a key that is absent. */
  public void put(long key, int value) {
    if (size++ == 0) {
      base = key & -(LEAST_NEAR / SPREAD);
    }
    long place = key - base;
    if (place >= 0 && place < Math.max(LEAST_NEAR, (long) SPREAD * size)) {
      if (place >= near.length) {
        near = Arrays.copyOf(near, (int) (place + place / 2 + SPREAD));
      }
      near[(int) place] = value + 1;
      nearUsed = Math.max(nearUsed, (int) place + 1);
      return;
    }
    if (++farCount > far.length / 2) {
      grow();
    }
    putFar(key, value + 1);
  }

  private void putFar(long key, int stored) {
    int slot = slotOf(key);
    farKeys[slot] = key;
    far[slot] = stored;
  }

  private int slotOf(long key) {
    int mask = far.length - 1;
    int slot = (int) (((key ^ (key >>> 29)) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & mask;
    while (far[slot] != 0 && farKeys[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = farKeys;
    int[] old = far;
    far = new int[Math.max(SPREAD, 2 * old.length)];
    farKeys = new long[far.length];
    for (int slot = 0; slot < old.length; slot++) {
      if (old[slot] != 0) {
        putFar(oldKeys[slot], old[slot]);
      }
    }
  }

  /** Costs what the map holds, not what it has once held. */
  public void clear() {
    Arrays.fill(near, 0, nearUsed, 0);
    if (farCount > 0 && far.length > 4L * SPREAD * farCount) {
      far = NO_INTS;
      farKeys = NO_LONGS;
    } else if (farCount > 0) {
      Arrays.fill(far, 0);
    }
    nearUsed = 0;
    farCount = 0;
    size = 0;
  }

  /** The heap that it takes. */
  public long bytes() {
    return (long) Integer.BYTES * near.length + (long) (Integer.BYTES + Long.BYTES) * far.length;
  }
}
