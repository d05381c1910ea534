package io.pql.engine.operator.stream;

import java.util.stream.IntStream;

/**
 * The columns that the rows of one side of a join are matched on.
 *
 * @param matchesNull for each, whether null equals null
 */
public record JoinKeys(int[] columns, boolean[] matchesNull) {
  /** Just one column, in which null matches nothing. */
  public static JoinKeys of(int column) {
    return new JoinKeys(new int[] {column}, new boolean[1]);
  }

  /** These after another, which is never null. */
  JoinKeys after(int first) {
    boolean[] all = new boolean[matchesNull.length + 1];
    System.arraycopy(matchesNull, 0, all, 1, matchesNull.length);
    return new JoinKeys(
        IntStream.concat(IntStream.of(first), IntStream.of(columns)).toArray(), all);
  }
}
