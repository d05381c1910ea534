package io.pql.jdbc;

import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.store.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that are held in a list, as metadata's are. */
final class ListResult implements Result {
  private final List<ResultColumn> columns = new ArrayList<>();
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  /** {@code layout} lists labels, each VARCHAR unless a colon and another type follow it. */
  ListResult(String layout) {
    for (String column : layout.isEmpty() ? new String[0] : layout.split(" ", -1)) {
      String[] parts = column.split(":", -1);
      columns.add(
          new ResultColumn(
              parts[0],
              parts[0],
              parts.length == 1 ? ColumnType.VARCHAR : ColumnType.valueOf(parts[1]),
              true,
              0));
    }
  }

  /** Adds a row; the columns after the given values are null. */
  ListResult add(@Nullable Object... values) {
    rows.add(Arrays.copyOf(values, columns.size()));
    return this;
  }

  @Override
  public List<ResultColumn> columns() {
    return columns;
  }

  @Override
  public Cursor open(Split split) {
    return new Cursor() {
      private int row = -1;

      @Override
      public boolean next() {
        return ++row < rows.size();
      }

      @Override
      public @Nullable Object value(int column) {
        return rows.get(row)[column];
      }
    };
  }
}
