package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.expr.WallClock;
import io.pql.engine.language.sql.function.SqlText;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.RowOperator;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.run.PlanCompiler;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.store.Split;
import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of an optimized query, as the objects that its columns' types promise. */
record SqlResult(
    List<ResultColumn> columns, Query query, Execution execution, Supplier<Workspace> workspaces)
    implements Result {
  @Override
  public Cursor open(Split split) {
    Workspace workspace = workspaces.get();
    RowOperator rows = PlanCompiler.compile(query, execution, workspace);
    WallClock clock = new WallClock(execution.zone());
    return new Cursor() {
      private boolean isOpen;
      private @Nullable Batch batch;
      private int row;

      @Override
      public boolean next() {
        if (batch != null && ++row < batch.size()) {
          return true;
        } else if (isOpen && batch == null) {
          return false;
        }
        batch = null;
        row = 0;
        try {
          if (!isOpen) {
            isOpen = true;
            rows.open();
          }
          batch = rows.next();
          return batch != null;
        } finally {
          if (batch == null) {
            close();
          }
        }
      }

      @Override
      public @Nullable Object value(int column) {
        Vector values = requireNonNull(batch).column(column);
        return values.isNull(row) ? null : read(values, row, column, clock);
      }

      @Override
      public void close() {
        workspace.close();
      }
    };
  }

  private Object read(Vector values, int row, int column, WallClock clock) {
    ResultColumn about = columns.get(column);
    long bits = values.bits[row];
    return switch (about.type()) {
      case VARCHAR -> SqlText.of(values, row, query.columns().get(column).type(), clock);
      case BIGINT -> Long.valueOf(bits);
      case DOUBLE -> Double.valueOf(values.number(row));
      case BOOLEAN -> Boolean.valueOf(bits != 0);
      case TIMESTAMP -> Instant.ofEpochMilli(bits);
      case DATE -> LocalDate.ofEpochDay(bits);
      case TIME -> LocalTime.ofNanoOfDay(bits * 1_000_000);
      case DECIMAL -> {
        BigDecimal exact = (BigDecimal) values.object(row);
        yield exact.setScale(Math.max(exact.scale(), about.scale()));
      }
      case SMALLINT, INTEGER -> {
        if (bits != (int) bits) {
          throw new EngineException(
              EngineException.Kind.BAD_VALUE,
              bits
                  + " is out of the range of "
                  + about.label()
                  + ", an INTEGER; cast one of its operands to BIGINT");
        }
        yield Integer.valueOf((int) bits);
      }
    };
  }
}
