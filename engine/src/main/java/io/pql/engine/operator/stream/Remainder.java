package io.pql.engine.operator.stream;

import io.pql.engine.expr.Rows;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows that an operator held when it ran out of heap, and then those that it had yet to read.
 * It frees the former as soon as they have been given, and can be read once.
 */
final class Remainder implements RowOperator {
  private final RowBuffer held;
  private final Workspace.Account account;
  private final Supplier<@Nullable Batch> unread;
  private final PickedRows part;
  private int given;
  private boolean ended;

  Remainder(
      RowBuffer held,
      Workspace.Account account,
      Supplier<@Nullable Batch> unread,
      Workspace workspace) {
    this.held = held;
    this.account = account;
    this.unread = unread;
    this.part = new PickedRows(workspace.dictionaries);
  }

  @Override
  public int width() {
    return held.width();
  }

  @Override
  public void open() {
    if (given > 0) {
      throw new IllegalStateException("the held rows have been given away");
    }
  }

  @Override
  public @Nullable Batch next() {
    int count = Math.min(Rows.BATCH, held.size() - given);
    if (count > 0) {
      given += count;
      return part.range(held, given - count, count);
    } else if (count == 0) {
      held.release();
      account.hold(0);
    }
    Batch rows = ended ? null : unread.get();
    ended = rows == null;
    return rows;
  }
}
