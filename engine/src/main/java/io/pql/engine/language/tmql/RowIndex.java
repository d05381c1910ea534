package io.pql.engine.language.tmql;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Rows;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Sequence;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows with a hash: by a scan the first time, and from then on by an index if that fits.
 */
final class RowIndex {
  private static final int MOST_BUCKETS = 1 << 20;

  /** The heap that is left for the indexes of one pass. */
  static final class Room {
    private long bytes = Budget.shareOf(Runtime.getRuntime().maxMemory() / 4);

    private boolean take(long wanted) {
      boolean fits = wanted <= bytes;
      bytes -= fits ? wanted : 0;
      return fits;
    }
  }

  private final int size;
  private final IntUnaryOperator hashes;
  private final Room room;
  private final Cancellation cancellation;
  private int uses;

  /** One more than the first row of each bucket, and than the row after each row; 0 for none. */
  private int[] firsts = {};

  private int[] nexts = {};

  RowIndex(int size, IntUnaryOperator hashes, Room room, Cancellation cancellation) {
    this.size = size;
    this.hashes = hashes;
    this.room = room;
    this.cancellation = cancellation;
  }

  /** In ascending order; null stands for a row that {@code found} does not want. */
  <T> Sequence<T> find(int hash, IntFunction<@Nullable T> found) {
    int buckets = Math.min(MOST_BUCKETS, 2 * Integer.highestOneBit(size + 1));
    if (++uses == 2 && room.take(Integer.BYTES * ((long) size + buckets))) {
      build(buckets);
    }
    boolean isIndexed = firsts.length > 0;
    return new Sequence<>() {
      private int row = isIndexed ? firsts[bucket(hash)] - 1 : 0;

      @Override
      public @Nullable T next() {
        T value = null;
        for (;
            value == null && row >= 0 && row < size;
            row = isIndexed ? nexts[row] - 1 : row + 1) {
          value = hashOf(row) == hash ? found.apply(row) : null;
        }
        return value;
      }
    };
  }

  private int hashOf(int row) {
    if (row % Rows.BATCH == 0) {
      cancellation.check();
    }
    return hashes.applyAsInt(row);
  }

  private int bucket(int hash) {
    return (hash ^ (hash >>> Short.SIZE)) & (firsts.length - 1);
  }

  private void build(int buckets) {
    firsts = new int[buckets];
    nexts = new int[size];
    for (int row = size - 1; row >= 0; row--) {
      int bucket = bucket(hashOf(row));
      nexts[row] = firsts[bucket];
      firsts[bucket] = row + 1;
    }
  }
}
