package io.pql.engine.operator.stream;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Rows;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.value.Vector;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a seed, then those that a step makes of them, and so on until it makes none. */
public final class RecursionOperator implements RowOperator {
  private final RowOperator seed;
  private final RowOperator step;
  private final RowBuffer previous;
  private final RowBuffer current;
  private final @Nullable GroupOperator seen;
  private final Workspace.Account account;
  private final Cancellation cancellation;
  private final PickedRows fresh;
  private final int[] places = new int[Rows.BATCH];
  private final int[] all;
  private RowOperator running;

  /**
   * Starts before the seed.
   *
   * @param previous the rows of the last round, which the step reads through {@link #reading}
   * @param distinct whether a row that has been given before is dropped
   */
  public RecursionOperator(
      RowOperator seed,
      RowOperator step,
      RowBuffer previous,
      boolean distinct,
      Workspace workspace) {
    this.seed = seed;
    this.step = step;
    this.previous = previous;
    this.current = new RowBuffer(seed.width(), workspace.dictionaries);
    this.seen = distinct ? new GroupOperator(seed.width(), workspace.dictionaries) : null;
    this.account = workspace.account("a recursion");
    this.cancellation = workspace.cancellation;
    this.fresh = new PickedRows(workspace.dictionaries);
    this.all = IntStream.range(0, seed.width()).toArray();
    this.running = seed;
  }

  /** The rows that a buffer has when this is opened. */
  public static RowOperator reading(RowBuffer rows, Workspace workspace) {
    PickedRows part = new PickedRows(workspace.dictionaries);
    return new RowOperator() {
      private int next;

      @Override
      public int width() {
        return rows.width();
      }

      @Override
      public void open() {
        next = 0;
      }

      @Override
      public @Nullable Batch next() {
        int count = Math.min(Rows.BATCH, rows.size() - next);
        next += count;
        return count == 0 ? null : part.range(rows, next - count, count);
      }
    };
  }

  @Override
  public int width() {
    return seed.width();
  }

  @Override
  public void open() {
    if (seen != null) {
      seen.clear();
    }
    current.clear();
    running = seed;
    seed.open();
  }

  @Override
  public @Nullable Batch next() {
    while (true) {
      cancellation.check();
      Batch rows = running.next();
      if (rows == null && current.size() == 0) {
        return null;
      } else if (rows == null) {
        previous.clear();
        previous.add(current);
        current.clear();
        running = step;
        step.open();
        continue;
      }
      rows = seen == null ? rows : unseen(rows, seen);
      current.add(rows);
      account.hold(current.bytes() + previous.bytes() + (seen == null ? 0 : seen.bytes()));
      if (rows.size() > 0) {
        return rows;
      }
    }
  }

  private Batch unseen(Batch rows, GroupOperator groups) {
    int next = groups.size();
    groups.assign(rows.columns(all, new Vector[all.length]), rows.size(), places, 0);
    int count = 0;
    for (int i = 0; i < rows.size(); i++) {
      if (places[i] == next) {
        next++;
        places[count++] = i;
      }
    }
    return fresh.pick(rows, places, 0, count);
  }
}
