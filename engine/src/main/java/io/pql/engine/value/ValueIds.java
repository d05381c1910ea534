package io.pql.engine.value;

import org.jspecify.annotations.Nullable;

/**
 * Numbers distinct values from 0, in the order they first appear. Null is a value, and an int
 * equals the same float. A text is known by its dictionary code, and is hashed only when it meets
 * texts from elsewhere.
 */
public final class ValueIds {
  public static final int ABSENT = LongIntMap.ABSENT;

  private static final int NO_DICTIONARY = -1;

  /** By kind, the ids of the bits that have been seen. */
  private final @Nullable LongIntMap[] byBits = new LongIntMap[Kinds.OBJECT + 1];

  private Vector values;
  private int size;

  /** While all texts are of this dictionary and it has none twice, their codes tell them apart. */
  private int onlyDictionary = NO_DICTIONARY;

  /** The texts by content, once codes no longer do, and the id of each entry. */
  private @Nullable HashIndex byContent;

  private final IntList contentIds = new IntList(0);
  private long contentBytes;

  public ValueIds(Dictionaries dictionaries) {
    values = new Vector(4, dictionaries);
  }

  public int size() {
    return size;
  }

  /** The first value of each id. Valid until the next is added. */
  public Vector values() {
    return values;
  }

  /** The number of the value, which is {@link #size} if it is new. */
  public int idOf(Vector vector, int i) {
    return lookUp(vector, i, true);
  }

  /** Puts the numbers of the first {@code count} values into {@code ids}, from {@code at} on. */
  public void idsOf(Vector vector, int count, int[] ids, int at) {
    if (count > Long.SIZE && idsOfFewTexts(vector, count, ids, at)) {
      return;
    }
    for (int i = 0; i < count; i++) {
      ids[at + i] = idOf(vector, i);
      byte kind = vector.kinds[i];
      LongIntMap known = byBits[kind];
      // The bits of a float that is not whole are its key too, and those of others are in no map.
      if (known != null) {
        i = known.getNear(vector, kind, i + 1, count, ids, at) - 1;
      }
    }
  }

  /**
   * The same for texts and nulls that are all known, without a branch on which is which; or false.
   */
  private boolean idsOfFewTexts(Vector vector, int count, int[] ids, int at) {
    LongIntMap texts = byBits[Kinds.STRING];
    LongIntMap nulls = byBits[Kinds.NULL];
    return texts != null
        && nulls != null
        && nulls.get(0) != ABSENT
        && texts.getAllNear(vector, Kinds.STRING, nulls.get(0), count, ids, at);
  }

  /** The number of the value, or {@link #ABSENT}. */
  public int find(Vector vector, int i) {
    return lookUp(vector, i, false);
  }

  public boolean contains(Vector vector, int i) {
    return find(vector, i) != ABSENT;
  }

  private int lookUp(Vector vector, int i, boolean add) {
    byte kind = vector.kinds[i];
    long bits = vector.bits[i];
    if (kind == Kinds.FLOAT) {
      double number = Double.longBitsToDouble(bits);
      if (number == (double) (long) number && number != 0x1p63) {
        kind = Kinds.INT;
        bits = (long) number;
      }
    } else if (Kinds.isNull(kind)) {
      kind = Kinds.NULL;
      bits = 0;
    }
    LongIntMap known = byBits[kind];
    int id = known == null ? ABSENT : known.get(bits);
    return id != ABSENT ? id : lookUpUnseen(vector, i, kind, bits, add);
  }

  private int lookUpUnseen(Vector vector, int i, byte kind, long bits, boolean add) {
    boolean needsContent = Kinds.hasContent(kind) && !isToldByCode(vector, i);
    int id = needsContent ? lookUpContent(vector, i, add) : add ? append(vector, i) : ABSENT;
    if (id != ABSENT && !vector.isComputed(i)) {
      LongIntMap known = byBits[kind];
      if (known == null) {
        known = new LongIntMap();
        byBits[kind] = known;
      }
      known.put(bits, id);
    }
    return id;
  }

  private boolean isToldByCode(Vector vector, int i) {
    if (byContent != null || vector.isComputed(i)) {
      return false;
    }
    long handle = vector.bits[i];
    if (onlyDictionary == NO_DICTIONARY && vector.dictionaries().of(handle).isDistinct()) {
      onlyDictionary = Dictionaries.number(handle);
    }
    return onlyDictionary == Dictionaries.number(handle);
  }

  private int lookUpContent(Vector vector, int i, boolean add) {
    HashIndex index = byContent == null ? indexContents() : byContent;
    int hash = Values.hash(vector, i);
    int slot = probe(index, vector, i, hash);
    if (index.entry(slot) >= 0) {
      return contentIds.get(index.entry(slot));
    } else if (!add) {
      return ABSENT;
    }
    index.add(slot, hash);
    contentIds.add(size);
    contentBytes += vector.heapBytes(i);
    return append(vector, i);
  }

  private HashIndex indexContents() {
    HashIndex index = new HashIndex();
    for (int id = 0; id < size; id++) {
      if (Kinds.hasContent(values.kinds[id])) {
        int hash = Values.hash(values, id);
        index.add(probe(index, values, id, hash), hash);
        contentIds.add(id);
      }
    }
    byContent = index;
    return index;
  }

  private int probe(HashIndex index, Vector vector, int i, int hash) {
    int slot = index.firstSlot(hash);
    for (int entry = index.entry(slot); entry >= 0; entry = index.entry(slot)) {
      if (index.hasHash(entry, hash)
          && Values.compare(values, contentIds.get(entry), vector, i) == 0) {
        break;
      }
      slot = index.nextSlot(slot);
    }
    return slot;
  }

  private int append(Vector vector, int i) {
    values = values.withCapacity(size + 1);
    values.copy(size, vector, i);
    return size++;
  }

  public void clear() {
    for (LongIntMap known : byBits) {
      if (known != null) {
        known.clear();
      }
    }
    size = 0;
    onlyDictionary = NO_DICTIONARY;
    byContent = null;
    contentIds.truncate(0);
    contentBytes = 0;
  }

  /** Roughly the heap that it takes. */
  public long bytes() {
    long bytes = values.bytes() + contentBytes + 4L * Integer.BYTES * contentIds.size();
    for (LongIntMap known : byBits) {
      bytes += known == null ? 0 : known.bytes();
    }
    return bytes;
  }
}
