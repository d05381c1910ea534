package io.pql.engine.store;

import io.pql.engine.value.Attribute;
import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the attributes of a table's rows as objects, as the file had them. */
public final class StoredAttributes {
  private final Table table;
  private final Vector cell = new Vector(1, new Dictionaries());
  private @Nullable RowIndex index;

  public StoredAttributes(Table table) {
    this.table = table;
  }

  /** All that a row has, in the table's order. */
  public List<Attribute> of(int row) {
    if (index == null) {
      index = new RowIndex(table);
    }
    List<Attribute> attributes = new ArrayList<>();
    index.forEach(
        row,
        (key, column) -> {
          Attribute stored = read(key, column, row);
          if (stored != null) {
            attributes.add(stored);
          }
        });
    return attributes;
  }

  /** The attributes of a row's scalar attribute. */
  public List<Attribute> childrenOf(@Nullable String key, int row) {
    Column column = table.columns().get(key);
    Attribute whole =
        column == null || column.nested() == null ? null : read("", column.nested(), row);
    return whole == null ? List.of() : whole.children();
  }

  private @Nullable Attribute read(String key, Column column, int row) {
    Column nested = column.nested();
    Attribute whole = nested == null ? null : read(key, nested, row);
    if (whole != null) {
      return whole;
    }
    column.layout().read(row, cell, 0, cell.dictionaries().baseOf(column.dictionary()));
    return attribute(key, cell, 0);
  }

  /** A value under a key; null if it is null. */
  public static @Nullable Attribute attribute(String key, Vector values, int i) {
    if (Kinds.isCollection(values.kinds[i])) {
      return AttributeCodec.decode(values.view(i)).withKey(key);
    }
    return values.isNull(i) ? null : Attribute.scalar(key, values.kinds[i], values.boxed(i));
  }
}
