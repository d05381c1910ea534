package io.pql.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.StringJoiner;

/** The peer for CSV: DuckDB reads a file into a table, and prints the number of its rows. */
public final class CsvLoad {
  private static final int TIMES = 10;

  private CsvLoad() {}

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = DuckDb.connect("");
        Statement statement = connection.createStatement()) {

      statement.execute(
          "CREATE TABLE log AS FROM read_csv('" + arguments[0].replace("'", "''") + "')");
      try (ResultSet count = statement.executeQuery("SELECT count(*) FROM log")) {
        count.next();
        System.out.println(count.getLong(1));
      }
    }
  }

  /**
   * Road Traffic with all its attributes, each case ten times, and the rows in the order of time.
   */
  static Path tenfold(Places places) throws SQLException, IOException {
    Path file = places.work().resolve("tenfold.csv");
    if (Files.exists(file)) {
      return file;
    }
    Path draft = file.resolveSibling("draft");
    try (Connection connection = DriverManager.getConnection(places.url(RealLog.ROAD_TRAFFIC));
        Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery(
                "SELECT * FROM event_log ORDER BY \"time:timestamp\", event_id");
        Writer out = Files.newBufferedWriter(draft)) {
      ResultSetMetaData columns = rows.getMetaData();
      int first = rows.findColumn("concept:name");
      for (int i = first; i <= columns.getColumnCount(); i++) {
        out.write(columns.getColumnLabel(i) + (i < columns.getColumnCount() ? "," : "\n"));
      }
      while (rows.next()) {
        StringJoiner line = new StringJoiner(",");
        for (int i = first; i <= columns.getColumnCount(); i++) {
          line.add(Objects.toString(rows.getString(i), ""));
        }
        for (int copy = 0; copy < TIMES; copy++) {
          // The name of the case is the last cell.
          out.write(line + "-" + copy + "\n");
        }
      }
    }
    return Files.move(draft, file);
  }
}
