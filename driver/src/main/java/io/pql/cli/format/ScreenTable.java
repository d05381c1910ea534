package io.pql.cli.format;

import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The part of a result that fits a terminal, with a word on all that does not. */
public final class ScreenTable {
  private static final int ROWS_SHOWN = 40;
  private static final int GAP = 2;

  /** No column is cut to fewer cells than a timestamp has. */
  private static final int NARROWEST_CUT = 24;

  private static final int WIDEST_COLUMN = 120;
  private static final long COUNTING_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final List<String> labels = new ArrayList<>();
  private final BitSet numeric = new BitSet();
  private final List<String[]> rows = new ArrayList<>();
  private final int screen;

  private ScreenTable(ResultSetMetaData columns, int screen) throws SQLException {
    this.screen = screen;
    for (int i = 0; i < columns.getColumnCount(); i++) {
      labels.add(Text.forTerminal(columns.getColumnLabel(i + 1), false));
      numeric.set(i, columns.isSigned(i + 1));
    }
  }

  /**
   * Prints the first rows, and counts the others for a while.
   *
   * @param started the {@link System#nanoTime} at which the statement did
   * @param advice how to get all
   */
  public static void write(ResultSet result, int screen, long started, String advice, Writer out)
      throws SQLException, IOException {
    ScreenTable table = new ScreenTable(result.getMetaData(), screen);
    boolean more = result.next();
    for (; more && table.rows.size() < ROWS_SHOWN; more = result.next()) {
      table.rows.add(TableFormat.cells(result, table.labels.size()));
    }
    List<Integer> shown = table.choose();
    boolean isCut = table.print(shown, out);
    out.flush();
    long count = table.rows.size();
    for (long from = System.nanoTime();
        more && (count % 1024 != 0 || System.nanoTime() - from < COUNTING_NANOS);
        more = result.next()) {
      count++;
    }
    double seconds = (System.nanoTime() - started) / 1e9;
    out.write("\n");
    List<String> hidden =
        IntStream.range(0, table.labels.size())
            .filter(i -> !shown.contains(i))
            .mapToObj(table.labels::get)
            .toList();
    if (!hidden.isEmpty()) {
      String start = Amounts.count(hidden.size(), "column") + " left out: ";
      out.write(start + Text.list(hidden, Math.max(NARROWEST_CUT, screen - start.length())) + "\n");
    }
    long left = count - table.rows.size();
    if (left > 0) {
      out.write((more ? "Over " : "") + Amounts.count(left, "row") + " left out.\n");
    }
    if (left > 0 || isCut || !hidden.isEmpty()) {
      out.write(advice + "\n");
    }
    out.write(
        (more ? "Over " : "")
            + Amounts.count(count, "row")
            + " in "
            + Amounts.duration(seconds)
            + "\n");
  }

  private int width(int column) {
    int width = Text.width(labels.get(column));
    for (String[] row : rows) {
      width = Math.max(width, Text.width(row[column]));
    }
    return Math.min(width, WIDEST_COLUMN);
  }

  /** The columns that fit. Those that say what a row is come first, and then the fullest. */
  private List<Integer> choose() {
    List<Integer> shown = new ArrayList<>();
    int used = -GAP;
    for (int column :
        IntStream.range(0, labels.size())
            .boxed()
            .sorted(Comparator.comparing(this::worth).reversed())
            .toList()) {
      int needed = GAP + Math.min(width(column), NARROWEST_CUT);
      if (used + needed <= screen || shown.isEmpty()) {
        used += needed;
        shown.add(column);
      }
    }
    Collections.sort(shown);
    return shown;
  }

  private long worth(int column) {
    String label = labels.get(column);
    if (label.matches("scope|(trace:|case:|event:)?concept:name|(event:)?time:timestamp")) {
      return Long.MAX_VALUE;
    }
    return label.matches("id|parent_id") && labels.get(0).equals("scope")
        ? 1
        : rows.stream().filter(row -> !row[column].isEmpty()).count();
  }

  /** Tells whether any text was cut. */
  private boolean print(List<Integer> shown, Writer out) throws IOException {
    int[] widths = shown.stream().mapToInt(this::width).toArray();
    for (int excess = Arrays.stream(widths).sum() + GAP * (widths.length - 1) - screen;
        excess > 0;
        excess--) {
      widths[
          IntStream.range(0, widths.length)
              .boxed()
              .max(Comparator.comparing(i -> widths[i]))
              .orElseThrow()]--;
    }
    List<List<String>> lines = new ArrayList<>();
    boolean isCut = false;
    for (String[] row :
        Stream.concat(Stream.<String[]>of(labels.toArray(String[]::new)), rows.stream()).toList()) {
      List<String> line = new ArrayList<>();
      for (int i = 0; i < widths.length; i++) {
        line.add(Text.fit(row[shown.get(i)], widths[i]));
        isCut |= !line.get(i).equals(row[shown.get(i)]);
      }
      lines.add(line);
    }
    TableFormat.write(
        lines.get(0), i -> numeric.get(shown.get(i)), lines.subList(1, lines.size()), out);
    return isCut;
  }
}
