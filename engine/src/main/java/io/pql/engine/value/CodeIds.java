package io.pql.engine.value;

import java.util.Arrays;

/** {@link ValueIds} for many rows: each entry of a dictionary is hashed only the first time. */
public final class CodeIds {
  private final Dictionaries dictionaries;
  private final ValueIds ids;

  /** By the number of a dictionary and then by code: one more than the id, once it is known. */
  private int[][] known = {};

  public CodeIds(Dictionaries dictionaries) {
    this.dictionaries = dictionaries;
    this.ids = new ValueIds(dictionaries);
  }

  public int idOf(Vector values, int i) {
    if (values.kinds[i] != Kinds.STRING || values.isComputed(i)) {
      return ids.idOf(values, i);
    }
    long handle = values.bits[i];
    int number = Dictionaries.number(handle);
    if (number >= known.length) {
      known = Arrays.copyOf(known, 2 * number + 1);
    }
    if (known[number] == null) {
      known[number] = new int[dictionaries.of(handle).size()];
    }
    int[] byCode = known[number];
    if (byCode[(int) handle] == 0) {
      byCode[(int) handle] = ids.idOf(values, i) + 1;
    }
    return byCode[(int) handle] - 1;
  }
}
