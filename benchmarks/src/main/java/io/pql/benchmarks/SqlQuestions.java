package io.pql.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/** One of the SQL questions on Road Traffic, which has the same text here and in DuckDB. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class SqlQuestions {
  private static final int PLANS_TO_WARM_UP = 2000;

  @Param("group")
  public String name;

  @Param({"true", "false"})
  public boolean ours;

  private Connection connection;
  private String sql;

  /** The statements by their names. */
  static Map<String, String> all() throws IOException {
    try (InputStream in =
        requireNonNull(SqlQuestions.class.getResourceAsStream("/sql-questions.tsv"))) {
      Map<String, String> questions = new LinkedHashMap<>();
      new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.split("\t", 2))
          .forEach(cells -> questions.put(cells[0], cells[1]));
      return questions;
    }
  }

  static Connection connect(Places places, boolean ours) throws SQLException {
    return ours
        ? DriverManager.getConnection(places.url(RealLog.ROAD_TRAFFIC))
        : DuckDb.loadAsOurTables(places.database(RealLog.ROAD_TRAFFIC));
  }

  static void ask(Connection connection, String sql, Consumer<List<@Nullable Object>> rows)
      throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      @Nullable Object[] row = new Object[result.getMetaData().getColumnCount()];
      while (result.next()) {
        for (int c = 0; c < row.length; c++) {
          row[c] = result.getObject(c + 1);
        }
        rows.accept(Arrays.asList(row));
      }
    }
  }

  /** The rows in a form that is equal for equal answers. */
  static List<String> answer(Connection connection, String sql) throws SQLException {
    List<String> lines = new ArrayList<>();
    ask(
        connection,
        sql,
        row ->
            lines.add(
                row.stream()
                    .map(
                        cell ->
                            cell instanceof Number number
                                ? String.format("%.9g", number.doubleValue())
                                : String.valueOf(cell))
                    .toList()
                    .toString()));
    Collections.sort(lines);
    return lines;
  }

  @Setup
  public void open() throws SQLException, IOException {
    connection = connect(Places.fromProperties(), ours);
    sql = requireNonNull(all().get(name));
    // The JIT compiler waits for many calls, and a slow question plans too seldom to get them.
    for (int i = 0; i < PLANS_TO_WARM_UP; i++) {
      ask(connection, "EXPLAIN " + sql, row -> {});
    }
  }

  @Benchmark
  public void ask(Blackhole rows) throws SQLException {
    ask(connection, sql, rows::consume);
  }

  @TearDown
  public void close() throws SQLException {
    connection.close();
  }
}
