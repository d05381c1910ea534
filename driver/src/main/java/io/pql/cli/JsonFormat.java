package io.pql.cli;

import io.pql.engine.value.ValueText;
import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;

/** A JSON array with an object for each row. */
final class JsonFormat {
  private JsonFormat() {}

  static void write(ResultSet rows, Writer out) throws SQLException, IOException {
    ResultSetMetaData columns = rows.getMetaData();
    String[] keys = new String[columns.getColumnCount()];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (i == 0 ? "" : ", ") + ValueText.json(columns.getColumnLabel(i + 1)) + ": ";
    }
    out.write('[');
    for (String separator = "\n"; rows.next(); separator = ",\n") {
      out.write(separator + "  {");
      for (int i = 0; i < keys.length; i++) {
        Object value = rows.getObject(i + 1);
        out.write(
            keys[i]
                + ValueText.json(
                    value instanceof Number || value instanceof Boolean
                        ? value
                        : rows.getString(i + 1)));
      }
      out.write('}');
    }
    out.write("\n]\n");
  }
}
