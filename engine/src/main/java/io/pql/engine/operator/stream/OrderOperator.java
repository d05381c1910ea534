package io.pql.engine.operator.stream;

import io.pql.engine.operator.SortOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts its input, stably. */
public final class OrderOperator implements RowOperator {
  private final RowOperator input;
  private final Sorter sorter;
  private boolean loaded;

  /** {@code wanted} is how many of the first rows will be read; it may give more. */
  public OrderOperator(
      RowOperator input,
      int[] keyColumns,
      List<SortOrder> orders,
      long wanted,
      Workspace workspace) {
    this.input = input;
    this.sorter = new Sorter(input.width(), keyColumns, orders, wanted, workspace);
  }

  /** All rows, ascending by some columns. */
  static RowOperator by(int[] columns, RowOperator input, Workspace workspace) {
    return columns.length == 0
        ? input
        : new OrderOperator(
            input, columns, SortOrder.ascending(columns.length), Long.MAX_VALUE, workspace);
  }

  @Override
  public int width() {
    return input.width();
  }

  @Override
  public void open() {
    sorter.clear();
    loaded = false;
    input.open();
  }

  @Override
  public @Nullable Batch next() {
    if (!loaded) {
      for (Batch batch = input.next(); batch != null; batch = input.next()) {
        sorter.add(batch);
      }
      loaded = true;
    }
    return sorter.next();
  }
}
