package io.pql.conformance;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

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
}
