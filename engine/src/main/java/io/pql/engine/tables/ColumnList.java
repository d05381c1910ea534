package io.pql.engine.tables;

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
  private final int[] logIds;
  private final Scope scope;
  private final UniqueNames labels = new UniqueNames();
  private final List<TableColumn> columns = new ArrayList<>();

  /** Computes a value from a row's number. */
  interface Cell {
    void put(int row, Vector out, int at);
  }

  /** The rows are those of {@code scope}; a summary, whose rows are its own, may name any. */
  ColumnList(Dataset data, int[] logIds, Scope scope) {
    this.logIds = logIds;
    this.data = data;
    this.scope = scope;
  }

  /** An id that follows from the row's own number or its ancestor's at {@code of}. */
  ColumnList id(Scope of) {
    columns.add(
        new TableColumn(
            ResultColumn.of(of + "_id", ColumnType.BIGINT, false, labels),
            of,
            of,
            () -> new Positions(data, scope, of, of == Scope.LOG ? logIds : null)));
    return this;
  }

  ColumnList number(String name, IntToLongFunction value) {
    return computed(
        name,
        ColumnType.BIGINT,
        false,
        (row, out, at) -> out.set(at, Kinds.INT, value.applyAsLong(row)));
  }

  /** The id of a component of a scope; null where {@code id} gives none above zero. */
  ColumnList reference(String name, Scope of, boolean nullable, IntToLongFunction id) {
    Cell cell =
        (row, out, at) -> {
          long value = id.applyAsLong(row);
          out.set(at, value > 0 ? Kinds.INT : Kinds.NULL, value);
        };
    columns.add(
        new TableColumn(
            ResultColumn.of(name, ColumnType.BIGINT, nullable, labels),
            null,
            of,
            () -> evaluator(scope, cell)));
    return this;
  }

  /** A column that can be null, and whose code has a state for each pass. */
  ColumnList read(String name, ColumnType type, Supplier<Cell> cells) {
    return add(name, type, true, () -> evaluator(scope, cells.get()));
  }

  ColumnList text(String name, IntFunction<String> value) {
    return computed(
        name, ColumnType.VARCHAR, false, (row, out, at) -> out.setBoxed(at, value.apply(row)));
  }

  ColumnList computed(String name, ColumnType type, boolean nullable, Cell cell) {
    return add(name, type, nullable, () -> evaluator(scope, cell));
  }

  ColumnList add(String name, ColumnType type, boolean nullable, Supplier<Evaluator> values) {
    columns.add(new TableColumn(ResultColumn.of(name, type, nullable, labels), null, null, values));
    return this;
  }

  ColumnList attributes(String prefix, List<Field> fields) {
    for (Field field : fields) {
      Term.Read read = new Term.Read(field, Variable.of(field.scope(), 0), true);
      ColumnType type = ColumnType.of(field.kinds());
      add(
          prefix + field.key(),
          type,
          true,
          () -> ofOneType(new FieldReader(data, read), read.kinds(), type));
    }
    return this;
  }

  /** Turns ints among floats into floats, and whatever stands in a column of text into text. */
  private static Evaluator ofOneType(Evaluator stored, int kinds, ColumnType type) {
    byte wanted = type == ColumnType.DOUBLE ? Kinds.FLOAT : Kinds.STRING;
    if ((type != ColumnType.DOUBLE && type != ColumnType.VARCHAR)
        || (kinds & ~Kinds.mask(wanted)) == 0) {
      return stored;
    }
    return (frame, out) -> {
      stored.evaluate(frame, out);
      for (int i = 0; i < frame.size(); i++) {
        if (out.kinds[i] == Kinds.UUID && !out.isComputed(i)) {
          out.kinds[i] = Kinds.STRING;
        } else if (out.kinds[i] == Kinds.INT && wanted == Kinds.FLOAT) {
          out.setFloat(i, out.number(i));
        } else if (out.kinds[i] != wanted) {
          out.setBoxed(i, type.read(out, i));
        }
      }
    };
  }

  private static Evaluator evaluator(Scope of, Cell cell) {
    return (frame, out) -> {
      Rows rows = frame.rows(Variable.of(of, 0));
      for (int i = 0; i < rows.size(); i++) {
        cell.put(rows.get(i), out, i);
      }
    };
  }

  Relation build(IntSupplier rows) {
    return new Relation(data, logIds, scope, List.copyOf(columns), rows);
  }
}
