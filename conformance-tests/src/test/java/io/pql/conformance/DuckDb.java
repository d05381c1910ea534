package io.pql.conformance;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;

/** The oracle for large logs and for SQL. */
final class DuckDb {
  private DuckDb() {}

  /**
   * An empty database in memory that downloads nothing, and sorts and divides as PostgreSQL does.
   */
  static Connection connect() throws SQLException {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    offline.setProperty("autoload_known_extensions", "false");
    Connection connection = DriverManager.getConnection("jdbc:duckdb:", offline);
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "SET TimeZone = 'UTC'; SET default_null_order = 'nulls_last_on_asc_first_on_desc'; SET"
              + " integer_division = true; SET threads = 1");
    }
    return connection;
  }

  /** Makes a table of some columns of one of the driver's. */
  static void copy(Connection driver, String table, String columns, Connection peer)
      throws SQLException {
    try (Statement from = driver.createStatement();
        ResultSet rows = from.executeQuery("SELECT " + columns + " FROM " + table);
        Statement to = peer.createStatement()) {
      ResultSetMetaData about = rows.getMetaData();
      StringJoiner definition = new StringJoiner(", ");
      for (int c = 1; c <= about.getColumnCount(); c++) {
        definition.add('"' + about.getColumnLabel(c) + "\" " + about.getColumnTypeName(c));
      }
      to.execute("CREATE TABLE " + table + " (" + definition + ")");
      for (List<Object> row : Sql.rows(rows)) {
        Object[] values =
            row.stream()
                .map(
                    value ->
                        value instanceof Instant time
                            ? LocalDateTime.ofInstant(time, ZoneOffset.UTC)
                            : value)
                .toArray();
        Sql.update(
            peer,
            "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(values.length - 1) + ")",
            values);
      }
    }
  }

  /** Rows of either database in a form that is the same for both, with numbers to nine digits. */
  static List<String> sortedLines(ResultSet rows) throws SQLException {
    List<String> lines = new ArrayList<>();
    while (rows.next()) {
      StringJoiner line = new StringJoiner("|");
      for (int c = 1; c <= rows.getMetaData().getColumnCount(); c++) {
        Object value = rows.getObject(c);
        if (value instanceof Number) {
          // The odd factor keeps round numbers away from where rounding goes either way.
          value =
              new BigDecimal(value.toString())
                  .multiply(new BigDecimal("1.00000000000317"))
                  .setScale(9, RoundingMode.HALF_UP)
                  .round(new MathContext(9))
                  .stripTrailingZeros()
                  .toPlainString();
        }
        line.add(
            String.valueOf(
                value instanceof Timestamp ? rows.getObject(c, LocalDateTime.class) : value));
      }
      lines.add(line.toString());
    }
    Collections.sort(lines);
    return lines;
  }
}
