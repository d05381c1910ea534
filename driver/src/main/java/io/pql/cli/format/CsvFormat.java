package io.pql.cli.format;

import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;

/** CSV with a header. Null is an empty cell, and the empty string two quotes. */
public final class CsvFormat {
  private final boolean defusesFormulas;
  private final boolean keepsControls;
  private long defused;

  /**
   * A writer for one result.
   *
   * @param defusesFormulas whether text that a spreadsheet would run gets an apostrophe before it
   * @param keepsControls false for a terminal, which would obey control characters
   */
  public CsvFormat(boolean defusesFormulas, boolean keepsControls) {
    this.defusesFormulas = defusesFormulas;
    this.keepsControls = keepsControls;
  }

  /** Returns the number of rows. */
  public long write(ResultSet rows, Writer out) throws SQLException, IOException {
    ResultSetMetaData columns = rows.getMetaData();
    boolean[] isText = new boolean[columns.getColumnCount()];
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < isText.length; i++) {
      isText[i] = columns.getColumnType(i + 1) == Types.VARCHAR;
      appendText(columns.getColumnLabel(i + 1), lines.append(i == 0 ? "" : ","));
    }
    lines.append('\n');
    long count = 0;
    for (; rows.next(); count++) {
      appendRow(rows, isText, lines);
      if (lines.length() > 1 << 14) {
        out.append(lines);
        lines.setLength(0);
      }
    }
    out.append(lines);
    return count;
  }

  private void appendRow(ResultSet row, boolean[] isText, StringBuilder lines) throws SQLException {
    for (int i = 0; i < isText.length; i++) {
      String value = row.getString(i + 1);
      if (i > 0) {
        lines.append(',');
      }
      if (value != null && isText[i]) {
        appendText(value, lines);
      } else if (value != null) {
        lines.append(value);
      }
    }
    lines.append('\n');
  }

  /** How many cells have got an apostrophe. */
  public long defused() {
    return defused;
  }

  private void appendText(String value, StringBuilder out) {
    String cell = keepsControls ? value : Text.forTerminal(value, true);
    if (defusesFormulas && isFormula(value)) {
      defused++;
      cell = "'" + cell;
    }
    if (needsQuotes(cell)) {
      out.append('"').append(cell.replace("\"", "\"\"")).append('"');
    } else {
      out.append(cell);
    }
  }

  private static boolean isFormula(String value) {
    if (value.isEmpty() || (value.charAt(0) >= 'A' && value.charAt(0) <= 'z')) {
      return false;
    }
    String visible = value.stripLeading();
    return value.startsWith("\t")
        || value.startsWith("\r")
        || (!visible.isEmpty() && "=+-@".indexOf(visible.charAt(0)) >= 0);
  }

  private static boolean needsQuotes(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      // In much of Europe a spreadsheet splits at semicolons, which would start a new cell.
      if (c == ',' || c == ';' || c == '"' || c == '\n' || c == '\r' || c == '\t') {
        return true;
      }
    }
    return cell.isEmpty();
  }
}
