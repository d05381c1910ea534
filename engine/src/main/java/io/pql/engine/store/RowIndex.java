package io.pql.engine.store;

import io.pql.engine.value.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;

/**
 * Tells which columns of a table a row can have a value in, so that reading whole rows costs what
 * they hold and not rows times keys.
 */
public final class RowIndex {
  /** A column with a value in fewer than one of this many rows is listed by row, not tried. */
  private static final int RARE = 32;

  private final List<Map.Entry<String, Column>> columns;
  private final IntList common = new IntList();

  /** The cells of the rare columns, sorted: each a row and then the place of a column. */
  private final long[] rare;

  public RowIndex(Table table) {
    columns = List.copyOf(table.columns().entrySet());
    LongStream.Builder cells = LongStream.builder();
    for (int place = 0; place < columns.size(); place++) {
      Column column = columns.get(place).getValue();
      List<Column> parts =
          column.nested() == null ? List.of(column) : List.of(column, column.nested());
      if (parts.stream().anyMatch(part -> part.count(~0) >= table.rows() / RARE)) {
        common.add(place);
        continue;
      }
      for (Column part : parts) {
        IntList rows = part.layout().rows();
        for (int i = 0; i < rows.size(); i++) {
          cells.add(cell(rows.get(i), place));
        }
      }
    }
    rare = cells.build().sorted().distinct().toArray();
  }

  private static long cell(int row, int place) {
    return (long) row << Integer.SIZE | place;
  }

  /** Gives the keys and columns that a row can have a value in, in the table's order. */
  public void forEach(int row, BiConsumer<String, Column> action) {
    int found = Arrays.binarySearch(rare, cell(row, 0));
    int nextRare = found < 0 ? -found - 1 : found;
    int nextCommon = 0;
    while (true) {
      long before =
          nextCommon < common.size() ? cell(row, common.get(nextCommon)) : cell(row + 1, 0);
      boolean isRare = nextRare < rare.length && rare[nextRare] < before;
      if (!isRare && nextCommon == common.size()) {
        return;
      }
      Map.Entry<String, Column> entry =
          columns.get(isRare ? (int) rare[nextRare++] : common.get(nextCommon++));
      action.accept(entry.getKey(), entry.getValue());
    }
  }
}
