package io.pql.engine.operator.stream;

import org.jspecify.annotations.Nullable;

/** Skips some rows of its input, and then gives at most so many. */
public final class LimitOperator implements RowOperator {
  private final RowOperator input;
  private final long offset;
  private final long limit;
  private final PickedRows part;
  private long toSkip;
  private long left;

  public LimitOperator(RowOperator input, long offset, long limit, Workspace workspace) {
    this.input = input;
    this.offset = offset;
    this.limit = limit;
    this.part = new PickedRows(workspace.dictionaries);
  }

  @Override
  public int width() {
    return input.width();
  }

  @Override
  public void open() {
    toSkip = offset;
    left = limit;
    input.open();
  }

  @Override
  public @Nullable Batch next() {
    for (Batch rows; left > 0 && (rows = input.next()) != null; ) {
      int skipped = (int) Math.min(toSkip, rows.size());
      int count = (int) Math.min(left, rows.size() - skipped);
      toSkip -= skipped;
      left -= count;
      if (count > 0) {
        return part.range(rows, skipped, count);
      }
    }
    return null;
  }
}
