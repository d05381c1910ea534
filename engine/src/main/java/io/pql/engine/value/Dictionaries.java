package io.pql.engine.value;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Numbers the dictionaries that one statement reads, so that 64 bits name any text in any log: the
 * dictionary's number, then the code. Not safe for use by two threads at once.
 */
public final class Dictionaries {
  private final List<Dictionary> numbered = new ArrayList<>();
  private final IdentityHashMap<Dictionary, Integer> numbers = new IdentityHashMap<>();

  /** Room to compare two entries without making objects of them. */
  final byte[][] scratch = {new byte[64], new byte[64]};

  /** What to add to a code of {@code dictionary} to make it a handle. */
  public long baseOf(Dictionary dictionary) {
    Integer number = numbers.get(dictionary);
    if (number == null) {
      number = numbered.size();
      numbered.add(dictionary);
      numbers.put(dictionary, number);
    }
    return (long) number << Integer.SIZE;
  }

  public Dictionary of(long handle) {
    return numbered.get(number(handle));
  }

  public static int number(long handle) {
    return (int) (handle >>> Integer.SIZE);
  }
}
