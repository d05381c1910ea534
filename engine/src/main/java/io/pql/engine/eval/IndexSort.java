package io.pql.engine.eval;

import io.pql.engine.Cancellation;
import java.util.function.IntBinaryOperator;

/** A stable sort of indexes, without boxing. */
public final class IndexSort {
  private static final int INSERTION_BELOW = 12;
  private static final int POLL_ABOVE = 4096;

  private final IntBinaryOperator order;
  private final Cancellation cancellation;
  private int[] spare = {};

  public IndexSort(IntBinaryOperator order, Cancellation cancellation) {
    this.order = order;
    this.cancellation = cancellation;
  }

  /** Puts the {@code wanted} least items of a range at its start, in order; the rest are lost. */
  public void sortLeast(int[] items, int from, int to, int wanted) {
    if (wanted == 0) {
      return;
    } else if (wanted >= (to - from) / 4) {
      sort(items, from, to);
      return;
    }
    // Keep up to twice as many as wanted, and pass over whatever cannot beat the last cut.
    int cut = from + wanted;
    int end = cut;
    sort(items, from, end);
    for (int i = cut; i < to; i++) {
      if (order.applyAsInt(items[i], items[cut - 1]) < 0) {
        items[end++] = items[i];
        if (end - cut > wanted) {
          sort(items, from, end);
          end = cut;
        }
      }
    }
    sort(items, from, end);
  }

  public void sort(int[] items, int from, int to) {
    if (to - from < INSERTION_BELOW) {
      insert(items, from, to);
      return;
    } else if (to - from > POLL_ABOVE) {
      cancellation.check();
    }
    int middle = (from + to) >>> 1;
    sort(items, from, middle);
    sort(items, middle, to);
    if (order.applyAsInt(items[middle - 1], items[middle]) > 0) {
      merge(items, from, middle, to);
    }
  }

  private void insert(int[] items, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int item = items[i];
      int at = i;
      for (; at > from && order.applyAsInt(items[at - 1], item) > 0; at--) {
        items[at] = items[at - 1];
      }
      items[at] = item;
    }
  }

  private void merge(int[] items, int from, int middle, int to) {
    int count = middle - from;
    if (spare.length < count) {
      spare = new int[count];
    }
    System.arraycopy(items, from, spare, 0, count);
    int left = 0;
    int right = middle;
    for (int at = from; left < count; at++) {
      items[at] =
          right < to && order.applyAsInt(spare[left], items[right]) > 0
              ? items[right++]
              : spare[left++];
    }
  }
}
