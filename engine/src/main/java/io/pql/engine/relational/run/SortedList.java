package io.pql.engine.relational.run;

import io.pql.engine.operator.stream.SortedValues;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;

/** Sorted values that are kept one by one, so that the commonest is the longest run. */
abstract class SortedList implements SortedValues {
  private final int size;

  SortedList(int size) {
    this.size = size;
  }

  @Override
  public final int size() {
    return size;
  }

  @Override
  public final void commonest(Vector out, int at) {
    // The first value of the current run, and the one that is looked at.
    Vector pair = new Vector(2, out.dictionaries());
    int most = 0;
    for (int index = 0, first = 0; index < size; index++) {
      nth(index, pair, 1);
      if (index == 0 || Values.compare(pair, 0, pair, 1) != 0) {
        pair.copy(0, pair, 1);
        first = index;
      }
      if (index - first >= most) {
        most++;
        out.copy(at, pair, 0);
      }
    }
  }
}
