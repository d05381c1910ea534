package io.pql.engine.operator.stream;

import java.util.function.IntPredicate;

/** Binary search among numbers. */
final class Search {
  private Search() {}

  /** The first from {@code from} up to {@code to} that passes, or {@code to}. All after it must. */
  static int first(int from, int to, IntPredicate test) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
