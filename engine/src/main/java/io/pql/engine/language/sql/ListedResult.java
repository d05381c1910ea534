package io.pql.engine.language.sql;

import com.google.common.base.Splitter;
import io.pql.engine.relational.Lists;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.store.Split;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A few rows of texts and numbers, which are made when they are first read. */
record ListedResult(List<ResultColumn> columns, Supplier<List<List<@Nullable Object>>> rows)
    implements Result {
  /** The labels have spaces between them, and # before those of numbers. */
  static ListedResult of(String labels, Supplier<List<List<@Nullable Object>>> rows) {
    UniqueNames names = new UniqueNames();
    return new ListedResult(
        Lists.map(
            Splitter.on(' ').splitToList(labels),
            label ->
                ResultColumn.of(
                    label.replace("#", ""),
                    label.startsWith("#") ? ColumnType.BIGINT : ColumnType.VARCHAR,
                    true,
                    names)),
        com.google.common.base.Suppliers.memoize(rows::get));
  }

  @Override
  public Cursor open(Split split) {
    List<List<@Nullable Object>> all = rows.get();
    return new Cursor() {
      private int row = -1;

      @Override
      public boolean next() {
        return ++row < all.size();
      }

      @Override
      public @Nullable Object value(int column) {
        return all.get(row).get(column);
      }
    };
  }
}
