package io.pql.engine.language.sql;

import io.pql.engine.Execution;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.store.Split;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.adapter.enumerable.EnumerableRel;

/** The rows of a SQL plan. A plan that is only a scan needs no generated code. */
final class SqlResult implements Result {
  private final List<ResultColumn> columns;
  private final Supplier<Cursor> cursors;

  private SqlResult(List<ResultColumn> columns, Supplier<Cursor> cursors) {
    this.columns = columns;
    this.cursors = cursors;
  }

  SqlResult(List<ResultColumn> columns, EnumerableRel plan, Execution execution) {
    this(
        columns,
        plan instanceof SourceScan scan
            ? scan.source::open
            : new CompiledPlan(plan, execution)::open);
  }

  /** One row of one text. */
  static SqlResult ofText(String label, String text) {
    return new SqlResult(
        List.of(new ResultColumn(label, label, ColumnType.VARCHAR, false, 0)),
        () ->
            new Cursor() {
              private int row;

              @Override
              public boolean next() {
                return ++row == 1;
              }

              @Override
              public Object value(int column) {
                return text;
              }
            });
  }

  @Override
  public List<ResultColumn> columns() {
    return columns;
  }

  @Override
  public Cursor open(Split split) {
    return cursors.get();
  }
}
