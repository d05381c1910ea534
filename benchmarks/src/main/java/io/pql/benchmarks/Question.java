package io.pql.benchmarks;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The warm questions, for the driver and for DuckDB. Both sides give the same cells. */
public enum Question {
  VARIANTS(
      "select count(t:name) group by ^e:name order by count(t:name) desc",
      "SELECT count(*) AS n, count(*) FROM (SELECT list(name ORDER BY place) AS v FROM events GROUP"
          + " BY trace) GROUP BY v ORDER BY n DESC"),
  CONTAINS(
      "select t:name where ^e:name = '$wanted'",
      "SELECT name FROM traces WHERE id IN (SELECT trace FROM events WHERE name = '$wanted')"),
  DURATIONS(
      "select t:name, max(^e:timestamp) - min(^e:timestamp) group by t:name",
      "SELECT t.name, (epoch_ms(max(moment)) - epoch_ms(min(moment))) / 86400000.0, 1 FROM traces t"
          + " JOIN events e ON e.trace = t.id GROUP BY t.name"),
  TOTALS(
      "select count(^^e:name), avg([^^e:$amount]), min(^^e:timestamp), max(^^e:timestamp)",
      "SELECT count(name), avg(amount), min(moment), max(moment), 1 FROM events"),
  TOP_TEN(
      "select t:name, sum([^e:$amount]) group by t:name order by sum([^e:$amount]) desc limit t:10",
      "SELECT t.name, sum(amount) AS s, 1 FROM traces t JOIN events e ON e.trace = t.id GROUP BY"
          + " t.name ORDER BY s DESC NULLS FIRST LIMIT 10"),
  ALL_EVENTS("select e:name, e:timestamp", "SELECT name, moment FROM events"),
  SQL_COUNTS(
      "SELECT \"concept:name\", COUNT(*) FROM events GROUP BY 1",
      "SELECT name, count(*) FROM events GROUP BY 1"),
  NEVER_FOLLOWED(
      "MATCH EACH AS a WHERE TYPE '$cause' MATCH NONE WHERE TYPE '$effect' JOINING a WHERE id >"
          + " a.id",
      "SELECT t.name, a.place FROM events a JOIN traces t ON t.id = a.trace WHERE a.name = '$cause'"
          + " AND NOT EXISTS (SELECT 1 FROM events b WHERE b.trace = a.trace AND b.name = '$effect'"
          + " AND b.place > a.place)"),
  OVER_30_DAYS(
      "select t:name where max(^e:timestamp) - min(^e:timestamp) > 30",
      "SELECT name FROM traces WHERE id IN (SELECT trace FROM events GROUP BY trace HAVING"
          + " max(moment) - min(moment) > INTERVAL 30 DAYS)"),
  DEADLINE(
      "MATCH EACH AS a WHERE TYPE '$cause' MATCH NONE WHERE TYPE '$effect' JOINING a WHERE id >"
          + " a.id AND time <= a.time + 30 DAYS",
      "SELECT t.name, a.place FROM events a JOIN traces t ON t.id = a.trace WHERE a.name = '$cause'"
          + " AND NOT EXISTS (SELECT 1 FROM events b WHERE b.trace = a.trace AND b.name = '$effect'"
          + " AND b.place > a.place AND b.moment <= a.moment + INTERVAL 30 DAYS)");

  final String ours;
  final String duckDb;

  Question(String ours, String duckDb) {
    this.ours = ours;
    this.duckDb = duckDb;
  }

  boolean isPql() {
    return compareTo(ALL_EVENTS) <= 0;
  }

  /** Runs the question and hands over every cell. Of MATCH's, those that the peer gives too. */
  void ask(Connection connection, boolean isOurs, RealLog log, Consumer<@Nullable Object> cells)
      throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(log.fill(isOurs ? ours : duckDb))) {
      int[] columns =
          isOurs && ours.startsWith("MATCH")
              ? new int[] {rows.findColumn("t:name"), rows.findColumn("event_index")}
              : IntStream.rangeClosed(1, rows.getMetaData().getColumnCount()).toArray();
      while (rows.next()) {
        for (int column : columns) {
          cells.accept(rows.getObject(column));
        }
      }
    }
  }

  /** The cells in a form that is equal for equal answers, whatever the order of the rows. */
  List<String> answer(Connection connection, boolean isOurs, RealLog log) throws SQLException {
    List<String> cells = new ArrayList<>();
    // Which of several traces with the same sum are among the ten is open.
    ask(
        connection,
        isOurs,
        log,
        cell ->
            cells.add(
                cell instanceof Number number
                    ? String.format("%.9g", number.doubleValue())
                    : this == TOP_TEN ? "" : String.valueOf(cell)));
    int width =
        switch (this) {
          case CONTAINS, OVER_30_DAYS -> 1;
          case DURATIONS, TOP_TEN -> 3;
          case TOTALS -> 5;
          default -> 2;
        };
    return IntStream.range(0, cells.size() / width)
        .mapToObj(row -> cells.subList(row * width, (row + 1) * width).toString())
        .sorted()
        .toList();
  }
}
