package io.pql.engine.operator.stream;

import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Vector;
import java.util.List;

/**
 * An aggregate that depends on how often each value occurs, such as a median, over each row's
 * frame. Rows enter and leave a tree of counts as the frame moves, so each costs a logarithm.
 */
public final class WindowTally implements WindowOperator.Computation {
  private final WindowArguments arguments;
  private final SortOrder order;
  private final SortedValues.Reading reading;
  private final WindowFrame frame;

  /** The first of the arguments has the values. */
  public WindowTally(
      WindowArguments arguments, SortOrder order, SortedValues.Reading reading, WindowFrame frame) {
    this.arguments = arguments;
    this.order = order;
    this.reading = reading;
    this.frame = frame;
  }

  @Override
  public void compute(WindowRows rows, WindowOperator.Results out) {
    Vector[] own = new Vector[arguments.columns().length];
    Counts counts = new Counts(rows);
    FrameMoves moves = new FrameMoves(counts::change, rows.workspace.cancellation);
    frame.forEach(
        rows,
        (position, pieces) -> {
          moves.to(pieces);
          int at = rows.place(position);
          reading.read(
              counts, rows.columns(arguments.columns(), position, own), at, out.next(), at);
        });
  }

  /**
   * A tree over runs of the distinct values in order, whose node {@code n} has the children 2n and
   * 2n + 1.
   */
  private final class Counts implements SortedValues {
    private final WindowRows rows;
    private final int column = arguments.columns()[0];
    private final int mostWeight = arguments.distinct() > 0 ? 1 : Integer.MAX_VALUE;
    private final ValueRanks ranks;
    private final PagedInts occurrences;
    private final int leaf;
    private final int firstLeaf;
    private final int[] totals;
    private final int[] greatest;

    Counts(WindowRows rows) {
      this.rows = rows;
      ranks =
          new ValueRanks(rows, new int[] {column}, List.of(order), arguments.passing(rows)::has);
      leaf = rows.leafSize(ranks.size());
      occurrences = rows.newInts(ranks.size() + leaf);
      firstLeaf = 2 * Integer.highestOneBit(ranks.size() / leaf + 1);
      totals = new int[2 * firstLeaf];
      greatest = new int[2 * firstLeaf];
    }

    /** How many times a value counts. */
    private int weight(int rank) {
      return Math.min(mostWeight, occurrences.get(rank));
    }

    void change(int position, int by) {
      int rank = ranks.at(position);
      if (rank == ValueRanks.NONE) {
        return;
      }
      int was = weight(rank);
      occurrences.set(rank, occurrences.get(rank) + by);
      int now = weight(rank);
      int node = firstLeaf + rank / leaf;
      totals[node] += now - was;
      greatest[node] =
          now < was && was == greatest[node]
              ? greatestOf(rank / leaf)
              : Math.max(greatest[node], now);
      for (node /= 2; node > 0; node /= 2) {
        totals[node] += now - was;
        greatest[node] = Math.max(greatest[2 * node], greatest[2 * node + 1]);
      }
    }

    private int greatestOf(int run) {
      int most = 0;
      for (int rank = run * leaf; rank < (run + 1) * leaf; rank++) {
        most = Math.max(most, weight(rank));
      }
      return most;
    }

    @Override
    public int size() {
      return totals[1];
    }

    @Override
    public void nth(int index, Vector out, int at) {
      int node = 1;
      int left = index;
      while (node < firstLeaf) {
        node *= 2;
        if (left >= totals[node]) {
          left -= totals[node++];
        }
      }
      int rank = (node - firstLeaf) * leaf;
      while (left >= weight(rank)) {
        left -= weight(rank++);
      }
      rows.copy(column, ranks.first(rank), out, at);
    }

    @Override
    public void commonest(Vector out, int at) {
      int node = 1;
      while (node < firstLeaf) {
        node = greatest[2 * node] == greatest[node] ? 2 * node : 2 * node + 1;
      }
      int rank = (node - firstLeaf) * leaf;
      while (weight(rank) < greatest[node]) {
        rank++;
      }
      rows.copy(column, ranks.first(rank), out, at);
    }
  }
}
