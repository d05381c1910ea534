package io.pql.engine.value;

/** Numbers distinct values from 0. Null is a value, and an int equals the same float. */
public final class ValueIds {
  private final HashIndex index = new HashIndex();
  private Vector values;

  public ValueIds(Dictionaries dictionaries) {
    values = new Vector(8, dictionaries);
  }

  public int size() {
    return index.size();
  }

  /** The number of the value, which is {@link #size} if it is new. */
  public int idOf(Vector vector, int i) {
    int hash = Values.hash(vector, i);
    int slot = probe(vector, i, hash);
    if (index.entry(slot) >= 0) {
      return index.entry(slot);
    }
    values = values.withCapacity(size() + 1);
    values.copy(size(), vector, i);
    return index.add(slot, hash);
  }

  public boolean contains(Vector vector, int i) {
    return index.entry(probe(vector, i, Values.hash(vector, i))) >= 0;
  }

  private int probe(Vector vector, int i, int hash) {
    int slot = index.firstSlot(hash);
    for (int id = index.entry(slot); id >= 0; id = index.entry(slot)) {
      if (index.hasHash(id, hash) && Values.compare(values, id, vector, i) == 0) {
        break;
      }
      slot = index.nextSlot(slot);
    }
    return slot;
  }
}
