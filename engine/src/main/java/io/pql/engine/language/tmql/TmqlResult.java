package io.pql.engine.language.tmql;

import io.pql.engine.relational.Lists;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Split;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The tuples of a statement, each as a row. */
final class TmqlResult implements Result {
  /** The code of one pass. */
  private record Pass(Compiler compiler, Compiled query) {}

  private final Supplier<Compiler> compilers;
  private final boolean isWide;
  private final List<ResultColumn> columns;

  /** The code that the columns were found with, until a pass takes it. */
  private final AtomicReference<@Nullable Pass> unused = new AtomicReference<>();

  TmqlResult(Supplier<Compiler> compilers) {
    this.compilers = compilers;
    Pass first = newPass();
    unused.set(first);
    Type type = first.query.type();
    this.isWide = type.isWide();
    UniqueNames labels = new UniqueNames();
    this.columns =
        Lists.map(
            (type.columns().isEmpty() ? type.single() : type).columns(),
            column ->
                ResultColumn.of(
                    column.label(),
                    isWide ? ColumnType.VARCHAR : ColumnType.of(column.kinds()),
                    true,
                    labels));
  }

  private Pass newPass() {
    Compiler compiler = compilers.get();
    return new Pass(compiler, compiler.compile());
  }

  @Override
  public List<ResultColumn> columns() {
    return columns;
  }

  @Override
  public Cursor open(Split split) {
    Pass pass = Objects.requireNonNullElseGet(unused.getAndSet(null), this::newPass);
    Texts texts = pass.compiler.texts;
    Sequence<Object> tuples = pass.query.run(new Context(View.of(pass.compiler.source), null));
    return new Cursor() {
      private List<Object> row = List.of();

      @Override
      public boolean next() {
        Object tuple = tuples.next();
        row = tuple == null ? List.of() : isWide ? List.of(texts.of(tuple)) : Atoms.valuesOf(tuple);
        return tuple != null;
      }

      @Override
      public @Nullable Object value(int column) {
        Object value = Atoms.plain(row.get(column));
        ColumnType type = columns.get(column).type();
        return value instanceof Atoms.Undefined
            ? null
            : type == ColumnType.VARCHAR
                ? texts.cell(value)
                : type == ColumnType.DOUBLE ? (Object) ((Number) value).doubleValue() : value;
      }
    };
  }
}
