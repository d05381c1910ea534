package io.pql.jdbc;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The position of a result set. Rows come from a cursor that only goes forward; to scroll, recent
 * rows are kept, and older ones are made again, so memory stays bounded either way.
 */
final class RowNavigator {
  private static final int CELLS_KEPT = 1 << 19;

  private final Result result;
  private final Cancellation cancellation;
  private final boolean scrollable;
  private final int width;

  /** Rows that the cursor has passed, each at its number modulo the length. */
  private final @Nullable Object[] @Nullable [] kept;

  private volatile Cursor cursor;

  /** The row that the cursor stands on, from 1. */
  private long produced;

  /** How many rows there are at most: the statement's maximum, until the end has been seen. */
  private long bound;

  /** Whether the cursor has been asked for a row after the last, so that its own is lost. */
  private boolean ended;

  /** Why the cursor cannot go past the row that it has produced. It is never asked again. */
  private @Nullable Throwable failure;

  private long row;
  private boolean afterLast;

  /** Makes the first row at once, so that most failures belong to executing, not to reading. */
  RowNavigator(Result result, Cancellation cancellation, boolean scrollable, long maxRows) {
    this.result = result;
    this.cancellation = cancellation;
    this.scrollable = scrollable;
    this.width = result.columns().size();
    this.kept = new Object[scrollable ? Math.max(2, CELLS_KEPT / (width + 8)) : 1][];
    this.bound = maxRows == 0 ? Long.MAX_VALUE : maxRows;
    this.cursor = result.open();
    cancellation.suspendClock();
    reach(1);
  }

  void close() {
    cursor.close();
  }

  boolean isScrollable() {
    return scrollable;
  }

  /** The current row from 1, or 0 if there is none. */
  long row() {
    return afterLast ? 0 : row;
  }

  @Nullable Object value(int column) {
    if (row == produced && !ended) {
      return cursor.value(column);
    }
    return requireNonNull(kept[(int) (row % kept.length)])[column];
  }

  /** Moves to a row; 0 or less is before the first. Tells whether that row exists. */
  boolean moveTo(long target) {
    row = 0;
    // If making a row fails, there is no current row, and each move towards it fails again.
    afterLast = target > 0;
    if (target <= 0) {
      return false;
    } else if (target <= produced - kept.length) {
      cursor.close();
      cursor = timed(result::open);
      produced = 0;
      ended = false;
      failure = null;
    }
    boolean exists = reach(target);
    afterLast = !exists;
    row = exists ? target : 0;
    return exists;
  }

  boolean moveBy(long rows) {
    if (afterLast && failure != null) {
      return moveTo(produced + 1 + rows);
    } else if (afterLast) {
      return rows < 0 && moveTo(count() + 1 + rows);
    }
    return moveTo(row + rows);
  }

  /** Counts the rows, which leaves no current row. */
  long count() {
    if (bound == Long.MAX_VALUE || produced < bound) {
      moveTo(Long.MAX_VALUE);
    }
    return bound;
  }

  boolean isBeforeFirst() {
    return row == 0 && !afterLast && bound > 0;
  }

  boolean isAfterLast() {
    return afterLast && failure == null && bound > 0;
  }

  boolean isLast() {
    return row() > 0 && !reach(row + 1);
  }

  /** Advances the cursor as far as a row, and tells whether that exists. */
  private boolean reach(long target) {
    cancellation.resumeClock();
    try {
      cancellation.check();
      while (produced < Math.min(target, bound)) {
        advance();
        if (produced < target) {
          cancellation.check();
        }
      }
      return target <= bound;
    } finally {
      cancellation.suspendClock();
    }
  }

  private void advance() {
    if (failure instanceof RuntimeException again) {
      throw again;
    } else if (failure instanceof VirtualMachineError again) {
      throw again;
    }
    try {
      if (produced > 0 && (scrollable || produced == row)) {
        keepRow();
      }
      ended = true;
      if (cursor.next()) {
        ended = false;
        produced++;
      } else {
        bound = produced;
      }
    } catch (RuntimeException | VirtualMachineError e) {
      failure = e;
      throw e;
    }
  }

  private void keepRow() {
    @Nullable Object[] values = new Object[width];
    for (int column = 0; column < width; column++) {
      values[column] = cursor.value(column);
    }
    kept[(int) (produced % kept.length)] = values;
  }

  private <T> T timed(Supplier<T> work) {
    cancellation.resumeClock();
    try {
      return work.get();
    } finally {
      cancellation.suspendClock();
    }
  }
}
