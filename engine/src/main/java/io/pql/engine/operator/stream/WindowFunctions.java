package io.pql.engine.operator.stream;

import io.pql.engine.EngineException;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The window functions that are no aggregates. Arguments are given as the numbers of columns. */
public final class WindowFunctions {
  /** What follows from a row's place in its partition. */
  public enum Ranking {
    ROW_NUMBER,
    RANK,
    DENSE_RANK,
    PERCENT_RANK,
    CUME_DIST
  }

  private WindowFunctions() {}

  public static WindowOperator.Computation ranking(Ranking ranking) {
    return (rows, results) -> {
      if (ranking == Ranking.ROW_NUMBER && rows instanceof HeldWindowRows held) {
        number(held, results.next());
        return;
      }
      for (int p = 0; p < rows.partitions(); p++) {
        int first = rows.starts.get(p);
        int limit = rows.starts.get(p + 1);
        int peersFrom = first;
        int peersTo = first;
        int distinct = 0;
        for (int position = first; position < limit; position++) {
          if (position == peersTo) {
            peersFrom = position;
            peersTo = rows.endOfPeers(position, limit);
            distinct++;
          }
          Vector out = results.next();
          int row = rows.place(position);
          switch (ranking) {
            case ROW_NUMBER -> out.setInt(row, position - first + 1L);
            case RANK -> out.setInt(row, peersFrom - first + 1L);
            case DENSE_RANK -> out.setInt(row, distinct);
            case PERCENT_RANK ->
                out.setFloat(row, (peersFrom - first) / Math.max(1.0, limit - first - 1));
            case CUME_DIST -> out.setFloat(row, (double) (peersTo - first) / (limit - first));
          }
        }
      }
    };
  }

  private static void number(HeldWindowRows rows, Vector out) {
    int[] indexes = rows.indexes();
    int[] order = rows.order;
    long[] numbers = out.bits;
    Arrays.fill(out.kinds, 0, rows.size(), Kinds.INT);
    for (int position = 0, size = rows.size(); position < size; position++) {
      numbers[order[position]] = indexes[position] + 1L;
    }
  }

  /** LAG by one row, without a default: the directly-follows relation. */
  public static WindowOperator.Computation previous(int column) {
    return (rows, results) -> {
      if (rows instanceof HeldWindowRows held) {
        shift(held, column, results.next());
        return;
      }
      for (int p = 0; p < rows.partitions(); p++) {
        int first = rows.starts.get(p);
        results.next().setNull(rows.place(first));
        for (int position = first + 1; position < rows.starts.get(p + 1); position++) {
          rows.copy(column, position - 1, results.next(), rows.place(position));
        }
      }
    };
  }

  private static void shift(HeldWindowRows rows, int column, Vector out) {
    int[] indexes = rows.indexes();
    int[] order = rows.order;
    int[] places = new int[rows.size()];
    for (int position = 1; position < places.length; position++) {
      places[order[position]] = order[position - 1];
    }
    out.gather(0, rows.column(column, 0), places, 0, places.length);
    byte[] kinds = out.kinds;
    for (int position = 0; position < places.length; position++) {
      // Null is zero.
      kinds[order[position]] &= (byte) (-indexes[position] >> (Integer.SIZE - 1));
    }
  }

  /** The first tiles have one row more if they cannot all be equal. */
  public static WindowOperator.Computation tile(int tilesColumn) {
    return (rows, results) -> {
      for (int p = 0; p < rows.partitions(); p++) {
        int first = rows.starts.get(p);
        int size = rows.starts.get(p + 1) - first;
        for (int index = 0; index < size; index++) {
          Vector tiles = rows.column(tilesColumn, first + index);
          Vector out = results.next();
          int row = rows.place(first + index);
          if (tiles.isNull(row)) {
            out.setNull(row);
            continue;
          }
          long small = size / positive(tiles.bits[row], "NTILE");
          long large = size % tiles.bits[row];
          out.setInt(
              row,
              1 + (index < large * (small + 1) ? index / (small + 1) : (index - large) / small));
        }
      }
    };
  }

  private static long positive(long count, String function) {
    if (count <= 0) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE, function + " takes a number above zero, not " + count);
    }
    return count;
  }

  /** LEAD, or LAG if {@code backwards}; the arguments are the value, the offset and the default. */
  public static WindowOperator.Computation neighbour(
      int[] arguments, boolean backwards, boolean ignoresNulls) {
    return (rows, results) -> {
      Candidates candidates = new Candidates(rows, arguments[0], ignoresNulls);
      for (int p = 0; p < rows.partitions(); p++) {
        int least = candidates.before(rows.starts.get(p));
        int limit = candidates.before(rows.starts.get(p + 1));
        for (int position = rows.starts.get(p), end = rows.starts.get(p + 1);
            position < end;
            position++) {
          Vector offsets = rows.column(arguments[1], position);
          Vector out = results.next();
          int row = rows.place(position);
          long offset =
              (backwards ? -1 : 1)
                  * Math.max(-Integer.MAX_VALUE, Math.min(offsets.bits[row], Integer.MAX_VALUE));
          long index =
              offset
                  + (offset < 0
                      ? candidates.before(position)
                      : candidates.before(position + 1) - 1);
          if (offsets.isNull(row)) {
            out.setNull(row);
          } else if (offset == 0) {
            rows.copy(arguments[0], position, out, row);
          } else if (index >= least && index < limit) {
            rows.copy(arguments[0], candidates.position((int) index), out, row);
          } else {
            rows.copy(arguments[2], position, out, row);
          }
        }
      }
    };
  }

  /** The n-th value of the frame, from its start or its end; the arguments are the value and n. */
  public static WindowOperator.Computation nth(
      int[] arguments, boolean fromEnd, boolean ignoresNulls, WindowFrame frame) {
    return (rows, results) -> {
      Candidates candidates = new Candidates(rows, arguments[0], ignoresNulls);
      frame.forEach(
          rows,
          (position, pieces) -> {
            Vector places = rows.column(arguments[1], position);
            Vector out = results.next();
            int row = rows.place(position);
            out.setNull(row);
            long left = places.isNull(row) ? 0 : positive(places.bits[row], "NTH_VALUE");
            for (int i = 0; i < pieces.count && left > 0; i++) {
              int piece = fromEnd ? pieces.count - 1 - i : i;
              int from = candidates.before(pieces.starts[piece]);
              int to = candidates.before(pieces.ends[piece]);
              if (left <= to - from) {
                int index = (int) (fromEnd ? to - left : from + left - 1);
                rows.copy(arguments[0], candidates.position(index), out, row);
              }
              left -= to - from;
            }
          });
    };
  }

  /** The positions whose value counts, numbered from 0: all, or those that are not null. */
  private static final class Candidates {
    private final @Nullable Marks present;

    Candidates(WindowRows rows, int column, boolean ignoresNulls) {
      present =
          ignoresNulls
              ? new WindowArguments(new int[] {column}, 0, OptionalInt.empty(), true).passing(rows)
              : null;
    }

    /** How many of them come before a position. */
    int before(int position) {
      return present == null ? position : present.before(position);
    }

    int position(int index) {
      return present == null ? index : present.nth(index);
    }
  }
}
