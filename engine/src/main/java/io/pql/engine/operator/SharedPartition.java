package io.pql.engine.operator;

import io.pql.engine.Threads;
import io.pql.engine.operator.PartitionOperator.Groups;
import io.pql.engine.value.IntList;
import java.util.Arrays;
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

  /**
   * The groups of the first {@code count} rows; null if they are too few or the keys too many. Rows
   * that are consecutive are regrouped in their own array, as the heap may have no room for
   * another.
   */
  public static @Nullable Groups of(int[] rows, int[] keys, int count, Threads threads) {
    if (count < 2 * LEAST_ROWS_EACH) {
      return null;
    }
    Range[] ranges = new Range[Math.min(threads.count(), count / LEAST_ROWS_EACH)];
    for (int i = 0; i < ranges.length; i++) {
      ranges[i] =
          new Range(
              (int) ((long) count * i / ranges.length),
              (int) ((long) count * (i + 1) / ranges.length));
    }
    threads.run(ranges.length, () -> keys, (all, i) -> ranges[i].count(rows, all));
    int[] starts = allot(ranges);
    if (starts == null) {
      return null;
    }
    int first = rows[0];
    boolean inPlace = Arrays.stream(ranges).allMatch(range -> range.isConsecutive);
    int[] members = inPlace ? rows : new int[count];
    int[] source = inPlace ? null : rows;
    threads.run(ranges.length, () -> keys, (all, i) -> ranges[i].move(source, first, all, members));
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

    /** Whether each row is as much greater than the very first as its place is. */
    boolean isConsecutive;

    Range(int from, int to) {
      this.from = from;
      this.to = to;
    }

    void count(int[] rows, int[] keys) {
      int differences = 0;
      for (int i = from; i < to; i++) {
        if (keys[i] >= MOST_KEYS) {
          hasTooManyKeys = true;
          return;
        } else if (byKey[keys[i]]++ == 0) {
          keysInOrder.add(keys[i]);
        }
        differences |= rows[i] ^ (rows[0] + i);
      }
      isConsecutive = differences == 0;
    }

    /** Without {@code rows}, they are those from {@code firstRow} on. */
    void move(int @Nullable [] rows, int firstRow, int[] keys, int[] members) {
      for (int i = from; i < to; i++) {
        members[byKey[keys[i]]++] = rows == null ? firstRow + i : rows[i];
      }
    }
  }
}
