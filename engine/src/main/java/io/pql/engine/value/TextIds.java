package io.pql.engine.value;

import java.util.Arrays;

/** Numbers distinct runs of bytes from 0, and keeps them end to end. */
public final class TextIds {
  private final HashIndex index = new HashIndex();
  private final IntList ends = new IntList();
  private final ByteList bytes = new ByteList();

  /** The number of these bytes, which is {@link #size} if they are new. */
  public int idOf(byte[] source, int from, int to) {
    int hash = ByteList.hash(source, from, to);
    int slot = index.firstSlot(hash);
    for (int id = index.entry(slot); id >= 0; id = index.entry(slot)) {
      if (index.hasHash(id, hash) && matches(id, source, from, to)) {
        return id;
      }
      slot = index.nextSlot(slot);
    }
    bytes.add(source, from, to);
    ends.add(bytes.size());
    return index.add(slot, hash);
  }

  /**
   * Whether {@code id} is the number of these bytes: cheaper than a look-up, given a good guess.
   */
  public boolean matches(int id, byte[] source, int from, int to) {
    return Arrays.equals(
        bytes.array(), id == 0 ? 0 : ends.get(id - 1), ends.get(id), source, from, to);
  }

  public int size() {
    return ends.size();
  }

  public IntList ends() {
    return ends;
  }

  public ByteList bytes() {
    return bytes;
  }
}
