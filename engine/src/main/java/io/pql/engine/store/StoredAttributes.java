package io.pql.engine.store;

import io.pql.engine.value.Attribute;
import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the attributes of a table's rows as the file had them. */
public final class StoredAttributes {
  private static final int BATCH_ROWS = 256;
  private static final int MOST_COLUMNS_IN_BATCH = 64;

  /** Is given the attributes of a row, most of them without an object. */
  public interface Visitor {
    /** A value without children, which is neither null nor a collection. */
    void scalar(int column, String key, Vector values, int i) throws IOException;

    void attribute(Attribute attribute) throws IOException;
  }

  private final Table table;
  private final Vector cell = new Vector(1, new Dictionaries());
  private @Nullable RowIndex index;

  // The columns of a narrow table, from one row on.
  private Vector[] batch = {};
  private String[] keys = {};
  private Column[] columns = {};
  private int firstRow;
  private int endRow;

  public StoredAttributes(Table table) {
    this.table = table;
  }

  /** All that a row has, in the table's order. */
  public List<Attribute> of(int row) {
    if (moveBatchTo(row)) {
      return fromBatch(row);
    }
    // Rows that are read in any order do not pay for a batch; the next may follow this one.
    firstRow = row + 1;
    endRow = firstRow - BATCH_ROWS + 1;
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

  /** Gives the same to a visitor. */
  public void visit(int row, Visitor visitor) throws IOException {
    if (!moveBatchTo(row)) {
      for (Attribute stored : of(row)) {
        visitor.attribute(stored);
      }
      return;
    }
    for (int c = 0; c < batch.length; c++) {
      byte kind = batch[c].kinds[row - firstRow];
      if (columns[c].nested() != null || Kinds.isCollection(kind)) {
        Attribute stored = read(keys[c], columns[c], row);
        if (stored != null) {
          visitor.attribute(stored);
        }
      } else if (!Kinds.isNull(kind)) {
        visitor.scalar(c, keys[c], batch[c], row - firstRow);
      }
    }
  }

  /** Makes the batch hold a row, and is true; unless the table is wide or the row far away. */
  private boolean moveBatchTo(int row) {
    if (table.columns().size() > MOST_COLUMNS_IN_BATCH
        || row < firstRow
        || row >= endRow + BATCH_ROWS) {
      return false;
    } else if (row >= endRow) {
      readBatch(row);
    }
    return true;
  }

  private List<Attribute> fromBatch(int row) {
    List<Attribute> attributes = new ArrayList<>();
    for (int c = 0; c < batch.length; c++) {
      Attribute stored =
          columns[c].nested() == null
              ? attribute(keys[c], batch[c], row - firstRow)
              : read(keys[c], columns[c], row);
      if (stored != null) {
        attributes.add(stored);
      }
    }
    return attributes;
  }

  private void readBatch(int row) {
    if (batch.length == 0) {
      keys = table.columns().keySet().toArray(keys);
      columns = table.columns().values().toArray(columns);
      batch = new Vector[keys.length];
      Arrays.setAll(batch, c -> new Vector(BATCH_ROWS, cell.dictionaries()));
    }
    firstRow = row;
    endRow = Math.min(table.rows(), row + BATCH_ROWS);
    for (int c = 0; c < batch.length; c++) {
      columns[c]
          .layout()
          .readRange(
              row, endRow - row, batch[c], 0, cell.dictionaries().baseOf(columns[c].dictionary()));
    }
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
