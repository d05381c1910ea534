package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Short ways to ask the driver. */
final class Sql {
  private Sql() {}

  static Connection connect(Path source, String... properties) throws SQLException {
    return DriverManager.getConnection("jdbc:pql:" + source + "?" + String.join("&", properties));
  }

  static Connection flat(Path source) throws SQLException {
    return connect(source, "shape=flat");
  }

  static PreparedStatement prepare(Connection connection, String text, Object... parameters)
      throws SQLException {
    PreparedStatement statement = connection.prepareStatement(text);
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  /** All rows, with timestamps as instants. */
  static List<List<Object>> rows(ResultSet result) throws SQLException {
    List<List<Object>> rows = new ArrayList<>();
    int width = result.getMetaData().getColumnCount();
    while (result.next()) {
      List<Object> row = new ArrayList<>();
      for (int column = 1; column <= width; column++) {
        Object value = result.getObject(column);
        row.add(value instanceof Timestamp time ? Instant.ofEpochMilli(time.getTime()) : value);
      }
      rows.add(row);
    }
    return rows;
  }

  static List<List<Object>> rows(Connection connection, String text, Object... parameters)
      throws SQLException {
    try (PreparedStatement statement = prepare(connection, text, parameters)) {
      return rows(statement.executeQuery());
    }
  }

  /** Each row as its values joined by bars. */
  static List<String> lines(Connection connection, String text, Object... parameters)
      throws SQLException {
    return rows(connection, text, parameters).stream()
        .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining("|")))
        .toList();
  }

  /** The lines of a flat result, on a connection of its own. */
  static List<String> lines(Path source, String text, Object... parameters) throws SQLException {
    try (Connection connection = flat(source)) {
      return lines(connection, text, parameters);
    }
  }

  static List<String> column(ResultSet result, String label) throws SQLException {
    List<String> values = new ArrayList<>();
    while (result.next()) {
      values.add(result.getString(label));
    }
    return values;
  }

  static int update(Connection connection, String text, Object... parameters) throws SQLException {
    try (PreparedStatement statement = prepare(connection, text, parameters)) {
      return statement.executeUpdate();
    }
  }

  static List<String> labels(ResultSetMetaData columns) throws SQLException {
    List<String> labels = new ArrayList<>();
    for (int column = 1; column <= columns.getColumnCount(); column++) {
      labels.add(columns.getColumnLabel(column));
    }
    return labels;
  }

  static List<String> warnings(SQLWarning first) {
    List<String> messages = new ArrayList<>();
    for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
      messages.add(warning.getMessage());
    }
    return messages;
  }

  static List<String> warnings(Connection connection, String text) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeQuery(text);
      return warnings(statement.getWarnings());
    }
  }

  /** Asserts that {@code call} fails with a state that starts as given, and returns the failure. */
  static SQLException fails(
      String state, org.assertj.core.api.ThrowableAssert.ThrowingCallable call) {
    SQLException failure = catchThrowableOfType(SQLException.class, call);
    assertThat((Throwable) failure).as("an SQLException").isNotNull();
    assertThat(failure.getSQLState()).as(failure.getMessage()).startsWith(state);
    return failure;
  }
}
