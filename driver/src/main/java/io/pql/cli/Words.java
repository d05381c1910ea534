package io.pql.cli;

import io.pql.cli.format.Text;
import io.pql.jdbc.Overview;
import io.pql.jdbc.Syntax;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** What the shell completes to. The logs are loaded at the first Tab. */
record Words(Connection connection) {
  /** Without the source's own words if it cannot be read: a statement will say why. */
  SortedSet<String> all() {
    SortedSet<String> words = new TreeSet<>(Shell.COMMANDS);
    try {
      words.addAll(connection.unwrap(Syntax.class).keywords());
      for (Overview.Attribute attribute : connection.unwrap(Overview.class).attributes()) {
        words.add(attribute.spelling());
      }
      for (List<String> column :
          Shell.listed(
              connection.getMetaData().getColumns(null, connection.getSchema(), null, null),
              "TABLE_NAME",
              "COLUMN_NAME")) {
        words.add(column.get(0));
        words.add(quoted(column.get(1)));
      }
    } catch (SQLException e) {
      return words;
    }
    words.removeIf(word -> !word.equals(Text.forTerminal(word, false)));
    return words;
  }

  /** A name as SQL writes it. Those of the tables' own columns need no quotes. */
  static String quoted(String name) {
    return name.matches("[a-z]+(_[a-z]+)+") ? name : '"' + name.replace("\"", "\"\"") + '"';
  }
}
