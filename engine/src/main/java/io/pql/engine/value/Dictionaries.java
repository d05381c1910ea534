package io.pql.engine.value;

import java.util.Arrays;
import java.util.IdentityHashMap;

/**
 * Numbers the dictionaries that one statement reads, so that 64 bits name any text in any log: the
 * dictionary's number, then the code. All workers of the statement share it, so their values
 * compare.
 */
public final class Dictionaries {
  private final IdentityHashMap<Dictionary, Integer> numbers = new IdentityHashMap<>();
  private volatile Dictionary[] numbered = new Dictionary[8];

  /** What to add to a code of {@code dictionary} to make it a handle. */
  public synchronized long baseOf(Dictionary dictionary) {
    Integer number = numbers.get(dictionary);
    if (number == null) {
      number = numbers.size();
      Dictionary[] all = number < numbered.length ? numbered : Arrays.copyOf(numbered, 2 * number);
      all[number] = dictionary;
      numbered = all;
      numbers.put(dictionary, number);
    }
    return (long) number << Integer.SIZE;
  }

  public Dictionary of(long handle) {
    return numbered[number(handle)];
  }

  public static int number(long handle) {
    return (int) (handle >>> Integer.SIZE);
  }
}
