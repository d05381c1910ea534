package io.pql.engine.value;

import java.util.Arrays;

/** Numbers distinct sequences of ints from 0: variants, and keys of several attributes. */
public final class SequenceIds {
  private final HashIndex index = new HashIndex();
  private final IntList items = new IntList();
  private final IntList ends = new IntList();

  public int size() {
    return index.size();
  }

  /** The number of the sequence, which is {@link #size} if it is new. */
  public int idOf(int[] source, int from, int to) {
    long sum = 1;
    for (int i = from; i < to; i++) {
      sum = sum * 0x100000001B3L + source[i];
    }
    int hash = Values.mix(sum);
    int slot = index.firstSlot(hash);
    for (int id = index.entry(slot); id >= 0; id = index.entry(slot)) {
      if (index.hasHash(id, hash) && matches(id, source, from, to)) {
        return id;
      }
      slot = index.nextSlot(slot);
    }
    items.addAll(source, from, to);
    ends.add(items.size());
    return index.add(slot, hash);
  }

  /** A plain loop: most sequences are too short for {@code Arrays.equals} to pay for its set-up. */
  private boolean matches(int id, int[] source, int from, int to) {
    int[] known = items.array();
    int shift = start(id) - from;
    if (ends.get(id) != to + shift) {
      return false;
    }
    int differences = 0;
    for (int i = from; i < to; i++) {
      differences |= known[i + shift] ^ source[i];
    }
    return differences == 0;
  }

  private int start(int id) {
    return id == 0 ? 0 : ends.get(id - 1);
  }

  /**
   * Puts the numbers of {@code count} consecutive sequences into {@code ids}, from {@code at} on.
   * The first starts {@code source}, and each is as long as a step of {@code starts} from {@code
   * first} on.
   */
  public void idsOf(int[] source, int[] starts, int first, int count, int[] ids, int at) {
    int origin = starts[first];
    for (int i = 0; i < count; i++) {
      ids[at + i] = idOf(source, starts[first + i] - origin, starts[first + i + 1] - origin);
    }
  }

  public int[] items(int id) {
    return Arrays.copyOfRange(items.array(), start(id), ends.get(id));
  }
}
