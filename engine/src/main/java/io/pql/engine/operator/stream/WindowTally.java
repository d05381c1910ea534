package io.pql.engine.operator.stream;

import io.pql.engine.operator.SortOperator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * An aggregate that depends on how often each value occurs, such as a median, over each row's
 * frame. Rows enter and leave a tree of counts as the frame moves, so each costs a logarithm.
 */
public final class WindowTally implements WindowOperator.Computation {
  /** Computes a result from the values of a frame. */
  public interface Reading {
    /** Sets place {@code at} of {@code out}; {@code arguments} has the row's own at {@code row}. */
    void read(SortedValues values, Vector[] arguments, int row, Vector out, int at);
  }

  /** The values of a group or a frame that are not null, in order. */
  public interface SortedValues {
    int size();

    int distinct();

    /** Holds the values, at the places that {@link #nth} and {@link #commonest} give. */
    Vector values();

    /** The place of the value that so many come before. */
    int nth(int index);

    /** The place of the first of the values that occur most often. */
    int commonest();
  }

  private final int[] columns;
  private final OptionalInt filter;
  private final SortOrder order;
  private final Reading reading;
  private final WindowFrame frame;

  /** The first of the {@code columns} has the values; {@code filter} tells which rows count. */
  public WindowTally(
      int[] columns, OptionalInt filter, SortOrder order, Reading reading, WindowFrame frame) {
    this.columns = columns;
    this.filter = filter;
    this.order = order;
    this.reading = reading;
    this.frame = frame;
  }

  @Override
  public void compute(WindowRows rows, Vector out) {
    Vector[] arguments = Arrays.stream(columns).mapToObj(rows::column).toArray(Vector[]::new);
    Counts counts = new Counts(rows);
    // Each piece of a frame moves by itself, and only a little from one row to the next.
    int[] starts = new int[WindowFrame.MOST_PIECES];
    int[] ends = new int[starts.length];
    frame.forEach(
        rows,
        (position, pieces) -> {
          for (int piece = 0; piece < pieces.count; piece++) {
            int from = pieces.starts[piece];
            int to = pieces.ends[piece];
            counts.change(starts[piece], Math.min(ends[piece], from), -1);
            counts.change(Math.max(starts[piece], to), ends[piece], -1);
            counts.change(from, Math.min(to, starts[piece]), 1);
            counts.change(Math.max(from, ends[piece]), to, 1);
            starts[piece] = from;
            ends[piece] = to;
          }
          reading.read(counts, arguments, rows.order[position], out, rows.order[position]);
        });
  }

  /**
   * A tree over the distinct values in order, whose node {@code n} has the children 2n and 2n + 1.
   */
  private final class Counts implements SortedValues {
    private static final int SKIPPED = -1;

    private final Vector values;
    private final int[] rankAt;
    private final IntList placeOf = new IntList();
    private final int firstLeaf;
    private final int[] totals;
    private final int[] greatest;
    private int distinct;

    Counts(WindowRows rows) {
      values = rows.inOrder(columns[0]);
      rankAt = new int[rows.size()];
      int[] sorted = IntStream.range(0, rows.size()).toArray();
      SortOperator sort = new SortOperator(List.of(order), rows.cancellation).by(values);
      sort.sort(sorted, 0, sorted.length);
      for (int i = 0; i < sorted.length; i++) {
        int position = sorted[i];
        if (i == 0 || sort.compare(sorted[i - 1], position) != 0) {
          placeOf.add(position);
        }
        boolean passes =
            filter.isEmpty() || rows.column(filter.getAsInt()).isTrue(rows.order[position]);
        rankAt[position] = passes && !values.isNull(position) ? placeOf.size() - 1 : SKIPPED;
      }
      firstLeaf = Integer.highestOneBit(2 * placeOf.size() + 1);
      totals = new int[2 * firstLeaf];
      greatest = new int[2 * firstLeaf];
    }

    void change(int from, int to, int by) {
      for (int position = from; position < to; position++) {
        if (rankAt[position] == SKIPPED) {
          continue;
        }
        int node = firstLeaf + rankAt[position];
        distinct += Integer.signum(totals[node] + by) - Integer.signum(totals[node]);
        totals[node] += by;
        greatest[node] = totals[node];
        for (node /= 2; node > 0; node /= 2) {
          totals[node] += by;
          greatest[node] = Math.max(greatest[2 * node], greatest[2 * node + 1]);
        }
      }
    }

    @Override
    public int size() {
      return totals[1];
    }

    @Override
    public int distinct() {
      return distinct;
    }

    @Override
    public Vector values() {
      return values;
    }

    @Override
    public int nth(int index) {
      int node = 1;
      for (int left = index; node < firstLeaf; ) {
        node *= 2;
        if (left >= totals[node]) {
          left -= totals[node++];
        }
      }
      return placeOf.get(node - firstLeaf);
    }

    @Override
    public int commonest() {
      int node = 1;
      while (node < firstLeaf) {
        node = greatest[2 * node] == greatest[node] ? 2 * node : 2 * node + 1;
      }
      return placeOf.get(node - firstLeaf);
    }
  }
}
