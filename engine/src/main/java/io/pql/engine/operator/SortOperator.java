package io.pql.engine.operator;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Scratch;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Sorts places by the values that some keys have there. Stable, and without boxing. */
public final class SortOperator {
  private static final int INSERTION_BELOW = 12;
  private static final int POLL_ABOVE = 4096;

  private final SortOrder[] orders;
  private final Cancellation cancellation;
  private Vector[] keys = {};
  private int[] spare = {};

  public SortOperator(List<SortOrder> orders, Cancellation cancellation) {
    this.orders = orders.toArray(new SortOrder[0]);
    this.cancellation = cancellation;
  }

  /** Takes the values to sort by: one vector for each key. */
  public SortOperator by(Vector... values) {
    keys = values;
    return this;
  }

  /**
   * Takes the values of some evaluators at {@code count} places.
   *
   * @param batches gives the frame of the batch that starts at a place
   */
  public SortOperator by(
      List<Evaluator> evaluators, int count, IntFunction<Frame> batches, Scratch scratch) {
    keys = new Vector[evaluators.size()];
    for (int key = 0; key < keys.length; key++) {
      keys[key] = scratch.newVector(count);
      for (int from = 0; from < count; from += Rows.BATCH) {
        cancellation.check();
        Frame frame = batches.apply(from);
        Vector batch = scratch.evaluate(evaluators.get(key), frame);
        keys[key].copyRange(from, batch, frame.size());
        scratch.release(batch);
      }
    }
    return this;
  }

  /** Compares two places. */
  public int compare(int a, int b) {
    return compare(keys, a, keys, b);
  }

  /**
   * Sets each of the first {@code count} signs but the very first to how the place before it
   * compares with it.
   */
  public void compareNeighbours(int count, int[] signs) {
    Arrays.fill(signs, 0, count, 0);
    for (int key = 0; key < orders.length; key++) {
      Vector values = keys[key];
      int direction = orders[key].descending() ? -1 : 1;
      long[] bits = values.bits;
      if (values.areWhole(count)) {
        for (int i = 1; i < count; i++) {
          int sign =
              direction
                  * (Values.isLess(bits[i], bits[i - 1]) - Values.isLess(bits[i - 1], bits[i]));
          signs[i] += sign & ((signs[i] & 1) - 1);
        }
        continue;
      }
      for (int i = 1; i < count; i++) {
        signs[i] =
            signs[i] != 0
                ? signs[i]
                : Integer.signum(orders[key].compare(values, i - 1, values, i));
      }
    }
  }

  /** Compares two rows whose keys are in different vectors. */
  public int compare(Vector[] left, int i, Vector[] right, int j) {
    for (int key = 0; key < orders.length; key++) {
      int order = orders[key].compare(left[key], i, right[key], j);
      if (order != 0) {
        return order;
      }
    }
    return 0;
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
    for (int i = cut; i < to; i = passOverFloats(items, i + 1, to, items[cut - 1])) {
      if (compare(items[i], items[cut - 1]) < 0) {
        items[end++] = items[i];
        if (end - cut > wanted) {
          sort(items, from, end);
          end = cut;
        }
      }
    }
    sort(items, from, end);
  }

  /**
   * The first place of a range whose item is not plainly after {@code bound} by the first key. Most
   * items of a top-n are, and this loop is quicker than a {@link #compare} for each.
   */
  private int passOverFloats(int[] items, int from, int to, int bound) {
    int at = from;
    if (keys.length > 0 && keys[0].kinds[bound] == Kinds.FLOAT) {
      byte[] kinds = keys[0].kinds;
      long[] bits = keys[0].bits;
      double sign = orders[0].descending() ? -1 : 1;
      double limit = sign * Double.longBitsToDouble(bits[bound]);
      while (at < to
          && kinds[items[at]] == Kinds.FLOAT
          && sign * Double.longBitsToDouble(bits[items[at]]) > limit) {
        at++;
      }
    }
    return at;
  }

  /** Sorts a range of {@code items}, which are places in the keys' vectors. */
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
    if (compare(items[middle - 1], items[middle]) > 0) {
      merge(items, from, middle, to);
    }
  }

  private void insert(int[] items, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int item = items[i];
      int at = i;
      for (; at > from && compare(items[at - 1], item) > 0; at--) {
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
          right < to && compare(spare[left], items[right]) > 0 ? items[right++] : spare[left++];
    }
  }
}
