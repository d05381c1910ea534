package io.pql.cli.format;

import io.pql.jdbc.JsonRows;
import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.HexFormat;

/** A JSON array with an object for each row. */
public final class JsonFormat {
  private JsonFormat() {}

  /** Returns the number of rows. */
  public static long write(ResultSet rows, Writer out) throws SQLException, IOException {
    ResultSetMetaData columns = rows.getMetaData();
    String[] keys = new String[columns.getColumnCount()];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (i == 0 ? "" : ", ") + quoted(columns.getColumnLabel(i + 1)) + ": ";
    }
    out.write('[');
    JsonRows json = rows.isWrapperFor(JsonRows.class) ? rows.unwrap(JsonRows.class) : null;
    long count = 0;
    for (; rows.next(); count++) {
      if (json != null) {
        out.write((count == 0 ? "\n  " : ",\n  ") + json.json());
        continue;
      }
      out.write(count == 0 ? "\n  {" : ",\n  {");
      for (int i = 0; i < keys.length; i++) {
        Object value = rows.getObject(i + 1);
        // JSON has no infinities.
        boolean isBare =
            value == null
                || value instanceof Boolean
                || (value instanceof Number number && Double.isFinite(number.doubleValue()));
        String text = rows.getString(i + 1);
        out.write(keys[i] + (isBare ? text : quoted(text)));
      }
      out.write('}');
    }
    out.write("\n]\n");
    return count;
  }

  private static String quoted(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean breaksLines = Character.isISOControl(c) || c == '\u2028' || c == '\u2029';
      json.append(
          breaksLines
              ? "\\u" + HexFormat.of().toHexDigits(c)
              : c == '"' || c == '\\' ? "\\" + c : c);
    }
    return json.append('"').toString();
  }
}
