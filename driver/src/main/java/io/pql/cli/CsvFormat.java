package io.pql.cli;

import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;

/**
 * CSV with a header. Null is an empty cell, and the empty string two quotes.
 *
 * @param defusesFormulas whether text that a spreadsheet would run gets an apostrophe before it
 * @param keepsControls false for a terminal, which would obey control characters
 */
record CsvFormat(boolean defusesFormulas, boolean keepsControls) {
  void write(ResultSet rows, Writer out) throws SQLException, IOException {
    ResultSetMetaData columns = rows.getMetaData();
    boolean[] isText = new boolean[columns.getColumnCount()];
    for (int i = 0; i < isText.length; i++) {
      isText[i] = columns.getColumnType(i + 1) == Types.VARCHAR;
      out.write((i == 0 ? "" : ",") + text(columns.getColumnLabel(i + 1)));
    }
    out.write('\n');
    while (rows.next()) {
      for (int i = 0; i < isText.length; i++) {
        String value = rows.getString(i + 1);
        out.write((i == 0 ? "" : ",") + (value == null ? "" : isText[i] ? text(value) : value));
      }
      out.write('\n');
    }
  }

  private String text(String value) {
    String visible = value.stripLeading();
    boolean formula =
        value.startsWith("\t")
            || value.startsWith("\r")
            || (!visible.isEmpty() && "=+-@".indexOf(visible.charAt(0)) >= 0);
    String cell =
        (formula && defusesFormulas ? "'" : "")
            + (keepsControls ? value : Text.forTerminal(value, true));
    // In much of Europe a spreadsheet splits at semicolons, which would start a new cell.
    boolean quoted = cell.isEmpty() || cell.chars().anyMatch(c -> ",;\"\n\r\t".indexOf(c) >= 0);
    return quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }
}
