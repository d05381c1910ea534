package io.pql.engine.language.jpath;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Term;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The columns that values of a type give, and how one pass reads a cell. */
final class Layout {
  private final List<ResultColumn> columns = new ArrayList<>();
  private final List<Function<Object, @Nullable Object>> cells = new ArrayList<>();
  private final UniqueNames labels = new UniqueNames();
  private final Texts texts;

  Layout(Type type, Model model, Navigator navigator, Texts texts) {
    this.texts = texts;
    Scope scope = type.onlyScope();
    if (scope != null) {
      model.all(scope).forEach(field -> addField(field, model.data()));
    } else if (type.isOnly(Type.Sort.ATTRIBUTE)) {
      for (String name : List.of("key", "type", "value")) {
        add(name, Navigator.typeInAttribute(name), value -> navigator.ofOther(value, name, false));
      }
    } else if (type.kinds() == 0 && type.others().isEmpty() && type.objects().size() == 1) {
      type.objects()
          .get(0)
          .forEach(
              (name, property) ->
                  add(name, property, value -> navigator.ofOther(value, name, false)));
    } else {
      add("value", type.single(), Sequence::of);
    }
  }

  private void addField(Field field, Dataset data) {
    ColumnType type = ColumnType.of(field.kinds());
    FieldReader reader = new FieldReader(data, Term.Read.of(field));
    Vector cell = data.newVector(1);
    columns.add(ResultColumn.of(field.label(), type, true, labels));
    cells.add(
        component -> {
          reader.read(((Item.Component) component).row(), cell);
          return type.read(cell, 0);
        });
  }

  private void add(String name, Type type, Function<Object, Sequence<Object>> values) {
    ColumnType column = type.columnType();
    columns.add(ResultColumn.of(name, column, true, labels));
    cells.add(
        row ->
            type.isPlural()
                ? texts.jsonArray(values.apply(row))
                : typed(values.apply(row).next(), column));
  }

  private @Nullable Object typed(@Nullable Object value, ColumnType type) {
    if (value == null) {
      return null;
    }
    Object bare = Item.bare(value);
    return type == ColumnType.VARCHAR
        ? texts.of(bare)
        : type == ColumnType.DOUBLE ? (Object) ((Number) bare).doubleValue() : bare;
  }

  List<ResultColumn> columns() {
    return Collections.unmodifiableList(columns);
  }

  @Nullable Object cell(Object row, int column) {
    return cells.get(column).apply(row);
  }
}
