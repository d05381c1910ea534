package io.pql.benchmarks;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * A plain JDBC program: prints how many rows a statement gives, and the sum of their first cells.
 */
public final class AskOnce {
  private AskOnce() {}

  public static void main(String[] arguments) throws SQLException {
    System.out.println(ask(arguments[0], arguments[1]));
  }

  static String ask(String url, String text) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(text)) {
      long count = 0;
      long sum = 0;
      while (rows.next()) {
        count++;
        sum += rows.getObject(1) instanceof Number number ? number.longValue() : 0;
      }
      return count + " " + sum;
    }
  }
}
