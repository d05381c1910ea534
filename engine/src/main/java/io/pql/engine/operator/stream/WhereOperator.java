package io.pql.engine.operator.stream;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.operator.FilterOperator;
import org.jspecify.annotations.Nullable;

/** The rows of its input that a {@link FilterOperator} keeps. */
public final class WhereOperator extends RowWiseOperator {
  private final FilterOperator filter;
  private final int[] places = new int[Rows.BATCH];
  private final PickedRows passing;

  public WhereOperator(RowOperator input, Evaluator condition, Workspace workspace) {
    super(input, workspace);
    this.filter = new FilterOperator(condition, workspace.scratch, workspace.cancellation);
    this.passing = new PickedRows(workspace.dictionaries);
  }

  @Override
  public int width() {
    return input.width();
  }

  @Override
  @Nullable Batch process(Batch rows) {
    int count = filter.select(rows, places);
    return count == 0 ? null : count == rows.size() ? rows : passing.pick(rows, places, 0, count);
  }
}
