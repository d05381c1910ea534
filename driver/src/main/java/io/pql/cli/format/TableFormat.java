package io.pql.cli.format;

import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An aligned table. The first rows set the widths, so that a long result still streams. */
public final class TableFormat {
  private static final int CELLS_MEASURED = 200_000;

  /** A longer value is printed whole, but does not widen every other row. */
  private static final int WIDEST_COLUMN = 120;

  private final int[] widths;
  private final boolean[] numeric;
  private final Writer out;

  private TableFormat(int columns, Writer out) {
    this.widths = new int[columns];
    this.numeric = new boolean[columns];
    this.out = out;
  }

  /** Returns the number of rows. */
  public static long write(ResultSet rows, Writer out) throws SQLException, IOException {
    ResultSetMetaData columns = rows.getMetaData();
    TableFormat table = new TableFormat(columns.getColumnCount(), out);
    String[] header = new String[columns.getColumnCount()];
    for (int i = 0; i < header.length; i++) {
      header[i] = Text.forTerminal(columns.getColumnLabel(i + 1), false);
      table.numeric[i] = columns.isSigned(i + 1);
    }
    List<String[]> first = new ArrayList<>();
    first.add(header);
    boolean more = rows.next();
    for (; more && first.size() <= CELLS_MEASURED / (header.length + 1); more = rows.next()) {
      first.add(cells(rows, header.length));
    }
    long count = first.size() - 1L;
    table.start(first);
    for (; more; more = rows.next(), count++) {
      table.print(cells(rows, header.length));
    }
    return count;
  }

  public static void write(
      List<String> header, IntPredicate isNumeric, List<List<String>> rows, Writer out)
      throws IOException {
    TableFormat table = new TableFormat(header.size(), out);
    for (int i = 0; i < header.size(); i++) {
      table.numeric[i] = isNumeric.test(i);
    }
    table.start(
        Stream.concat(Stream.of(header), rows.stream())
            .map(
                row ->
                    row.stream().map(cell -> Text.forTerminal(cell, false)).toArray(String[]::new))
            .collect(Collectors.toCollection(ArrayList::new)));
  }

  private void start(List<String[]> first) throws IOException {
    first.forEach(this::measure);
    first.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toArray(String[]::new));
    for (String[] cells : first) {
      print(cells);
    }
  }

  static String[] cells(ResultSet rows, int count) throws SQLException {
    String[] cells = new String[count];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = Text.forTerminal(Objects.toString(rows.getString(i + 1), ""), false);
    }
    return cells;
  }

  private void measure(String[] cells) {
    for (int i = 0; i < cells.length; i++) {
      widths[i] = Math.max(widths[i], Math.min(WIDEST_COLUMN, Text.width(cells[i])));
    }
  }

  private void print(String[] cells) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < cells.length; i++) {
      String padding = " ".repeat(Math.max(0, widths[i] - Text.width(cells[i])));
      line.append(i == 0 ? "" : "  ").append(numeric[i] ? padding + cells[i] : cells[i] + padding);
    }
    out.write(line.toString().stripTrailing() + "\n");
  }
}
