package io.pql.engine.operator.stream;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Rows;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Joins each left row with the rows that the right input gives for it. */
public final class LateralOperator implements RowOperator {
  private final RowOperator left;
  private final RowOperator right;
  private final OuterRow outer;
  private final boolean keepsUnmatched;
  private final RowBuffer rightRows;
  private final int[] leftPlaces = new int[Rows.BATCH];
  private final PickedRows leftRows;
  private final SideBySide output;
  private final Cancellation cancellation;
  private @Nullable Batch batch;

  /** Rows for the current left row that did not fit the last output. */
  private @Nullable Batch pending;

  private int row;
  private boolean running;
  private boolean matched;

  public LateralOperator(
      RowOperator left,
      RowOperator right,
      OuterRow outer,
      boolean keepsUnmatched,
      Workspace workspace) {
    this.left = left;
    this.right = right;
    this.outer = outer;
    this.keepsUnmatched = keepsUnmatched;
    this.rightRows = new RowBuffer(right.width(), workspace.dictionaries);
    this.leftRows = new PickedRows(workspace.dictionaries);
    this.output = new SideBySide(left.width());
    this.cancellation = workspace.cancellation;
  }

  @Override
  public int width() {
    return left.width() + right.width();
  }

  @Override
  public void open() {
    batch = null;
    pending = null;
    running = false;
    left.open();
  }

  @Override
  public @Nullable Batch next() {
    rightRows.clear();
    while (rightRows.size() == 0) {
      if (batch == null || row == batch.size()) {
        batch = left.next();
        row = 0;
      }
      if (batch == null) {
        return null;
      }
      collect(batch);
    }
    return output.of(
        leftRows.pick(requireNonNull(batch), leftPlaces, 0, rightRows.size()), rightRows);
  }

  private void collect(Batch rows) {
    while (row < rows.size() && rightRows.size() < Rows.BATCH) {
      cancellation.check();
      if (!running) {
        outer.bind(rows, row);
        right.open();
        running = true;
        matched = false;
      }
      Batch found = pending == null ? right.next() : pending;
      int before = rightRows.size();
      pending = found != null && before + found.size() > Rows.BATCH ? found : null;
      if (pending != null) {
        return;
      } else if (found != null) {
        rightRows.add(found);
        matched = true;
      } else if (keepsUnmatched && !matched) {
        rightRows.grow(1);
        for (int c = 0; c < rightRows.width(); c++) {
          rightRows.column(c).setNull(before);
        }
      }
      Arrays.fill(leftPlaces, before, rightRows.size(), row);
      running = found != null;
      row += running ? 0 : 1;
    }
  }
}
