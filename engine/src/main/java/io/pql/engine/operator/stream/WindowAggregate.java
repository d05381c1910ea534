package io.pql.engine.operator.stream;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate over each row's frame. A frame that only grows is added to, and one that slides is
 * merged from {@link PartialResults}. An aggregate that lists its rows is instead given those of
 * each frame, which costs as much as its value is long.
 */
public final class WindowAggregate implements WindowOperator.Computation {
  private final Function<Workspace, Accumulator> accumulators;
  private final boolean mergesCheaply;
  private final WindowArguments arguments;
  private final WindowFrame frame;

  /**
   * {@code mergesCheaply} tells whether the state of a group is small, however many rows it has.
   */
  public WindowAggregate(
      Function<Workspace, Accumulator> accumulators,
      boolean mergesCheaply,
      WindowArguments arguments,
      WindowFrame frame) {
    this.accumulators = accumulators;
    this.mergesCheaply = mergesCheaply;
    this.arguments = arguments;
    this.frame = frame;
  }

  @Override
  public void compute(WindowRows rows, WindowOperator.Results out) {
    Sweep sweep = new Sweep(rows, out);
    frame.forEach(rows, sweep);
    sweep.account.hold(0);
  }

  /** The state of one pass over the rows. */
  private final class Sweep implements WindowFrame.Visitor {
    private final WindowRows rows;
    private final WindowOperator.Results out;
    private final Workspace.Account account;
    private final Accumulator running;
    private final Vector[] vectors = new Vector[arguments.columns().length];
    private final Runs runs = new Runs(1);
    private final Vector value;
    private final @Nullable PartialResults tree;
    private final @Nullable FirstOccurrences firsts;

    /** The positions that count; null if all do. */
    private final @Nullable Marks counted;

    // The positions that the running accumulator has been given, if they are one range.
    private boolean isRange;
    private int from;
    private int to;

    Sweep(WindowRows rows, WindowOperator.Results out) {
      this.rows = rows;
      this.out = out;
      this.running = accumulators.apply(rows.workspace);
      this.account = rows.workspace.account("the value of a window");
      this.value = new Vector(1, rows.workspace.dictionaries);
      this.tree =
          mergesCheaply && frame.slides()
              ? new PartialResults(
                  accumulators.apply(rows.workspace),
                  this::add,
                  rows.size(),
                  rows.leafSize(rows.size()))
              : null;
      if (arguments.distinct() == 0) {
        this.firsts = null;
        this.counted =
            arguments.filter().isPresent() || arguments.skipsNulls()
                ? arguments.passing(rows)
                : null;
        return;
      }
      Marks marks = new Marks(rows.size());
      this.counted = marks;
      this.firsts =
          new FirstOccurrences(
              rows,
              Arrays.copyOf(arguments.columns(), arguments.distinct()),
              arguments.passing(rows)::has,
              position -> flip(marks, position));
    }

    private void flip(Marks marks, int position) {
      marks.flip(position);
      if (tree != null) {
        tree.changed(position);
      }
    }

    @Override
    public void visit(int position, Runs pieces) {
      boolean grows =
          isRange && pieces.count == 1 && pieces.starts[0] == from && pieces.ends[0] >= to;
      if (!grows || pieces.ends[0] > to) {
        moveTo(pieces, grows);
        running.result(0, value, 0);
      }
      out.next().copy(rows.place(position), value, 0);
    }

    private void moveTo(Runs pieces, boolean grows) {
      if (firsts != null) {
        firsts.moveTo(pieces);
      }
      if (!grows) {
        running.reset(1);
      }
      for (int piece = 0; piece < pieces.count; piece++) {
        int first = grows ? to : pieces.starts[piece];
        if (tree == null) {
          add(first, pieces.ends[piece], running, 0);
        } else {
          tree.addTo(running, first, pieces.ends[piece]);
        }
      }
      isRange = pieces.count == 1;
      from = pieces.starts[0];
      to = pieces.ends[0];
    }

    /** Adds the rows that count among a range of positions. */
    private void add(int first, int end, Accumulator accumulator, int group) {
      for (int position = next(first); position < end; ) {
        rows.columns(arguments.columns(), position, vectors);
        int limit =
            Math.min(rows.endOfVector(position), position + Math.min(end - position, Rows.BATCH));
        for (runs.clear(); position < limit; position = next(position + 1)) {
          int place = rows.place(position);
          runs.add(place, place + 1, group);
        }
        accumulator.add(vectors, runs);
        if (!mergesCheaply) {
          rows.workspace.cancellation.check();
          account.hold(accumulator.bytes());
        }
      }
    }

    private int next(int position) {
      return counted == null ? position : counted.next(position);
    }
  }
}
