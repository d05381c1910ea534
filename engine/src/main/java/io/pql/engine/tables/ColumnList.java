package io.pql.engine.tables;

import io.pql.engine.Execution;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;

/** Builds the columns of one table. */
final class ColumnList {
  private final Dataset data;
  private final Scope scope;
  private final UniqueNames labels = new UniqueNames();
  private final List<TableColumn> columns = new ArrayList<>();

  /** Computes a value from a row's number. */
  interface Cell {
    void put(int row, Vector out, int at);
  }

  /** The rows are those of {@code scope}; a summary, whose rows are its own, may name any. */
  ColumnList(Dataset data, Scope scope) {
    this.data = data;
    this.scope = scope;
  }

  /** An id that follows from the row's own number or its ancestor's at {@code of}. */
  ColumnList id(String name, Scope of, IntToLongFunction id) {
    return add(
        name,
        ColumnType.BIGINT,
        false,
        true,
        () -> evaluator(of, (row, out, at) -> out.set(at, Kinds.INT, id.applyAsLong(row))));
  }

  ColumnList number(String name, IntToLongFunction value) {
    return computed(
        name,
        ColumnType.BIGINT,
        false,
        (row, out, at) -> out.set(at, Kinds.INT, value.applyAsLong(row)));
  }

  ColumnList text(String name, IntFunction<String> value) {
    return computed(
        name, ColumnType.VARCHAR, false, (row, out, at) -> out.setBoxed(at, value.apply(row)));
  }

  ColumnList computed(String name, ColumnType type, boolean nullable, Cell cell) {
    return add(name, type, nullable, false, () -> evaluator(scope, cell));
  }

  ColumnList add(
      String name, ColumnType type, boolean nullable, boolean sorted, Supplier<Evaluator> values) {
    columns.add(
        new TableColumn(ResultColumn.of(name, type, nullable, labels), sorted, null, values));
    return this;
  }

  ColumnList attributes(String prefix, List<Field> fields) {
    for (Field field : fields) {
      Term.Read read = new Term.Read(field, Variable.of(field.scope(), 0), true);
      columns.add(
          new TableColumn(
              ResultColumn.of(prefix + field.key(), ColumnType.of(field.kinds()), true, labels),
              false,
              read,
              () -> new FieldReader(data, read)));
    }
    return this;
  }

  private static Evaluator evaluator(Scope of, Cell cell) {
    return (frame, out) -> {
      Rows rows = frame.rows(Variable.of(of, 0));
      for (int i = 0; i < rows.size(); i++) {
        cell.put(rows.get(i), out, i);
      }
    };
  }

  Relation build(IntSupplier rows, Execution execution) {
    return new Relation(data, scope, List.copyOf(columns), rows, execution);
  }
}
