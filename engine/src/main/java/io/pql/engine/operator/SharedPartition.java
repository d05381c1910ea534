package io.pql.engine.operator;

import io.pql.engine.Threads;
import io.pql.engine.operator.PartitionOperator.Groups;
import io.pql.engine.value.IntList;
import org.jspecify.annotations.Nullable;

/**
 * What {@link PartitionOperator} does for one parent with many rows and few keys, on all threads:
 * each counts the keys of a range of rows, and then moves those rows to places of its own.
 */
public final class SharedPartition {
  private static final int LEAST_ROWS_EACH = 1 << 17;

  /** With more, the counts of all ranges would take longer to add up than the rows to move. */
  private static final int MOST_KEYS = 1 << 14;

  private SharedPartition() {}

  /** The groups of the first {@code count} rows; null if sharing the work would not pay. */
  public static @Nullable Groups of(int[] rows, int[] keys, int count, Threads threads) {
    Range[] ranges = new Range[Math.min(threads.count(), count / LEAST_ROWS_EACH)];
    if (ranges.length < 2) {
      return null;
    }
    for (int i = 0; i < ranges.length; i++) {
      ranges[i] =
          new Range(
              (int) ((long) count * i / ranges.length),
              (int) ((long) count * (i + 1) / ranges.length));
    }
    threads.run(ranges.length, () -> keys, (all, i) -> ranges[i].count(all));
    int[] starts = allot(ranges);
    if (starts == null) {
      return null;
    }
    int[] members = new int[count];
    threads.run(ranges.length, () -> keys, (all, i) -> ranges[i].move(rows, all, members));
    return new Groups(new int[] {0, starts.length - 1}, starts, members);
  }

  /** Turns the counts into places, and returns where each group starts. */
  private static int @Nullable [] allot(Range[] ranges) {
    boolean[] isAllotted = new boolean[MOST_KEYS];
    IntList starts = new IntList();
    int place = 0;
    for (Range first : ranges) {
      if (first.hasTooManyKeys) {
        return null;
      }
      for (int i = 0; i < first.keysInOrder.size(); i++) {
        int key = first.keysInOrder.get(i);
        if (!isAllotted[key]) {
          isAllotted[key] = true;
          starts.add(place);
          for (Range range : ranges) {
            int size = range.byKey[key];
            range.byKey[key] = place;
            place += size;
          }
        }
      }
    }
    starts.add(place);
    return starts.toArray();
  }

  private static final class Range {
    final int from;
    final int to;
    final IntList keysInOrder = new IntList();

    /** First how many rows have each key, then the place of the next one. */
    final int[] byKey = new int[MOST_KEYS];

    boolean hasTooManyKeys;

    Range(int from, int to) {
      this.from = from;
      this.to = to;
    }

    void count(int[] keys) {
      for (int i = from; i < to; i++) {
        if (keys[i] >= MOST_KEYS) {
          hasTooManyKeys = true;
          return;
        } else if (byKey[keys[i]]++ == 0) {
          keysInOrder.add(keys[i]);
        }
      }
    }

    void move(int[] rows, int[] keys, int[] members) {
      for (int i = from; i < to; i++) {
        members[byKey[keys[i]]++] = rows[i];
      }
    }
  }
}
