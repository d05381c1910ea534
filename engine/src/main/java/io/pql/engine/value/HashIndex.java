package io.pql.engine.value;

/**
 * The slots of an open-addressing table whose entries, numbered from 0, are kept elsewhere. The
 * owner probes and compares; this class remembers hashes and grows.
 */
final class HashIndex {
  private final IntList hashes = new IntList();
  private int[] slots = new int[16];

  int size() {
    return hashes.size();
  }

  int firstSlot(int hash) {
    return hash & (slots.length - 1);
  }

  int nextSlot(int slot) {
    return (slot + 1) & (slots.length - 1);
  }

  /** The entry in a slot, or -1. */
  int entry(int slot) {
    return slots[slot] - 1;
  }

  boolean hasHash(int entry, int hash) {
    return hashes.get(entry) == hash;
  }

  /** Puts the next entry into the empty slot that probing ended at, and returns its number. */
  int add(int slot, int hash) {
    hashes.add(hash);
    slots[slot] = size();
    if (size() > slots.length / 8 * 5) {
      grow();
    }
    return size() - 1;
  }

  private void grow() {
    slots = new int[slots.length * 2];
    for (int entry = 0; entry < size(); entry++) {
      int slot = firstSlot(hashes.get(entry));
      while (slots[slot] != 0) {
        slot = nextSlot(slot);
      }
      slots[slot] = entry + 1;
    }
  }
}
