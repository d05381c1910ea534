package io.pql.engine.operator.stream;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Ahead;
import io.pql.engine.Threads;
import io.pql.engine.expr.Rows;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The rows of some parts, one part after the other. Other threads make those of the next meanwhile.
 */
public final class GatherOperator implements RowOperator {
  /** A part with more is finished by the thread that reads it. */
  private static final long MOST_BYTES_AHEAD = 4 << 20;

  /** The first rows of a part, and what gives the others if there are any. */
  private record Prepared(RowBuffer rows, @Nullable RowOperator rest) {}

  private final int count;
  private final IntFunction<RowOperator> parts;
  private final int width;
  private final Threads threads;
  private final Workspace workspace;
  private final PickedRows slice;
  private @Nullable Ahead<Prepared> ahead;
  private Prepared current;
  private int nextPart;
  private int nextRow;

  /** {@code parts} makes operators that share nothing with each other, on any thread. */
  public GatherOperator(
      int count, IntFunction<RowOperator> parts, int width, Threads threads, Workspace workspace) {
    this.count = count;
    this.parts = parts;
    this.width = width;
    this.threads = threads;
    this.workspace = workspace;
    this.slice = new PickedRows(workspace.dictionaries);
    this.current = unprepared(null);
  }

  private Prepared unprepared(@Nullable RowOperator rows) {
    return new Prepared(new RowBuffer(width, workspace.dictionaries), rows);
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public void open() {
    if (ahead != null) {
      ahead.stop();
    }
    ahead = new Ahead<>(threads, count, this::prepare);
    current = unprepared(null);
    nextPart = 0;
    nextRow = 0;
  }

  private RowOperator opened(int part) {
    RowOperator rows = parts.apply(part);
    rows.open();
    return rows;
  }

  private Prepared prepare(int part) {
    RowOperator rows = opened(part);
    RowBuffer first = new RowBuffer(width, workspace.dictionaries);
    long room = Math.min(MOST_BYTES_AHEAD, Workspace.DEFAULT_BUDGET / 4 / threads.count());
    while (first.bytes() < room) {
      Batch batch = rows.next();
      if (batch == null) {
        return new Prepared(first, null);
      }
      first.add(batch);
    }
    return new Prepared(first, rows);
  }

  @Override
  public @Nullable Batch next() {
    while (nextRow == current.rows.size()) {
      Batch batch = current.rest == null ? null : current.rest.next();
      if (batch != null) {
        return batch;
      }
      nextRow = 0;
      if (nextPart == count) {
        current = unprepared(null);
        return null;
      }
      Prepared prepared = requireNonNull(ahead).take();
      current = prepared == null ? unprepared(opened(nextPart)) : prepared;
      nextPart++;
    }
    workspace.cancellation.check();
    int size = Math.min(Rows.BATCH, current.rows.size() - nextRow);
    nextRow += size;
    return slice.range(current.rows, nextRow - size, size);
  }
}
