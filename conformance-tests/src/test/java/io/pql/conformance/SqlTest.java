package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqlTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
              SELECT COUNT(*) FROM (select t:name where ^e:name = 'pay') q WHERE q.scope = 'trace'     # 7
              SELECT COUNT(*) FROM (select l:name // it's PQL\\n) dbvrcnt;                              # 3
              select count(*) from (where [e:note] like 'it\\'s%') q                                    # 3
              WITH q AS (select t:total) SELECT MAX("trace:cost:total") FROM q                        # 500.0
              SELECT COUNT(*) FROM (MATCH EACH WHERE type =~ /p(a|\\))y/) "Custom SQL Query"            # 26
              SELECT "org:role", COUNT(*) as count_ FROM (SELECT * FROM events) src GROUP BY 1 HAVING count_ > 10 # clerk|13
              SELECT X.Event_Id FROM "a-orders".EVENTS x WHERE x."org:resource" = 'Żaneta' AND note != '李' # 13
              SELECT TRUE AS "_" FROM "xes"."events" WHERE 1 <> 1 LIMIT 0                              #
              SELECT AVG("t"."event_index") AS "alias" FROM "xes"."events" "t" WHERE trace_id = 1 HAVING (COUNT(1) > 0) # 2.5
              SELECT CASE WHEN 1 = 1 THEN 'a' ELSE 'long' END || '!', {fn UCASE('é')}, 7 % 4           # a!|É|3
              SELECT activities, trace_count FROM variants WHERE variant_id = 1                        # ["register", "check", "pay", "ship"]|2
              SELECT COUNT(*) FROM events WHERE code = '7'                                             # 1
              SELECT CAST(TIMESTAMP '2020-01-02 03:04:05.678' AS VARCHAR)                              # 2020-01-02 03:04:05.678
              SELECT COUNT(*) FILTER (where qty > 3), (select 2) FROM events                           # 6|2
          SELECT SUM(a) FROM (select 1 as a union all select 2) q                                  # 3
          SELECT 1 AS date, CAST('2020-01-02' AS DATE) AS time, (SELECT 2 AS timestamp)            # 1|2020-01-02|2
          SELECT note FROM {oj events LEFT JOIN logs USING (log_id)} WHERE note LIKE 'a!_%' {escape '!'} {limit 2} # a_b
          SELECT COUNT(*) FROM events WHERE "org:resource" ILIKE 'żan%' LIMIT 3000000000           # 1
          SELECT TIMESTAMPDIFF(MILLISECOND, start_time, end_time) FROM traces WHERE trace_id = 1   # 1610069750
          SELECT COVAR_POP(event_index, event_id), CAST(0e0 AS VARCHAR) FROM events WHERE trace_id = 1 # 1.25|0.0
          """)
  void answersWhatToolsSend(String sql, String expected) throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY)) {
      assertThat(String.join(";", Sql.lines(connection, sql.replace("\\n", "\n"))))
          .isEqualTo(Objects.toString(expected, ""));
    }
  }

  @Test
  void keysNamedLikeKeywordsNeedNoQuotes() throws Exception {
    List<String> keys =
        List.of(
            "scope",
            "value",
            "timestamp",
            "date",
            "time",
            "user",
            "year",
            "month",
            "day",
            "position",
            "result",
            "type",
            "count",
            "start",
            "language",
            "system",
            "pi");
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(
            Xes.trace(
                "t",
                Xes.event(
                    "a",
                    keys.stream()
                        .map(key -> Xes.attribute("string", key, key + "!"))
                        .toArray(String[]::new)))));
    for (String key : keys) {
      assertThat(
              Sql.lines(
                  directory,
                  "SELECT %s, e.%1$s FROM events e WHERE %1$s <> 'x' ORDER BY e.%1$s"
                      .formatted(key)))
          .containsExactly(key + "!|" + key + "!");
    }
  }

  @Test
  void parametersKeepTheirOrderAndTheirValues() throws SQLException {
    String sql =
        "SELECT ?, q.\"event:qty\" FROM (select [e:qty] where e:name = ?) q WHERE q.\"event:qty\" >"
            + " ? ORDER BY ?, 2 LIMIT ? OFFSET ?";
    assertThat(Sql.lines(Fixtures.TINY, sql, "it's \"\\u0022", "register", 2.5, 9, 2, 0))
        .containsExactly("it's \"\\u0022|3", "it's \"\\u0022|7");
    assertThat(
            Sql.lines(
                Fixtures.TINY,
                "SELECT COUNT(*) FROM events WHERE qty = ? OR note LIKE ? OR qty < ?",
                null,
                "%late",
                new BigDecimal("-1.5")))
        .containsExactly("3");
    assertThat(
            Sql.lines(
                Fixtures.TINY,
                "SELECT LEFT(note, ?), ROUND(2.55e0 * qty, ?) FROM events LIMIT ?",
                2,
                0,
                1L))
        .containsExactly("50|8.0");
    try (Connection connection = Sql.connect(Fixtures.TINY)) {
      assertThat(
              Sql.labels(
                  connection
                      .prepareStatement(
                          "SELECT qty, COUNT(*) FROM events WHERE note = ? GROUP BY qty LIMIT ?")
                      .getMetaData()))
          .containsExactly("qty", "COUNT(*)");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "Europe/Warsaw", "America/St_Johns", "Asia/Kolkata"})
  void aTimestampKeepsItsInstantAndFindsItsRowInAnyJvmZone(String zone) throws Exception {
    // The middle two are both 02:30 in Warsaw, where summer time ends between them.
    List<Instant> instants =
        Stream.of(
                "2021-03-28T01:30:00.25Z",
                "2021-10-31T00:30:00Z",
                "2021-10-31T01:30:00Z",
                "2021-11-07T04:00:00.333Z")
            .map(Instant::parse)
            .toList();
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(
            Xes.trace(
                "t",
                instants.stream()
                    .map(instant -> Xes.event("a", Xes.attribute("date", "at", instant)))
                    .toArray(String[]::new))));
    TimeZone before = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone(zone));
    try (Connection connection = Sql.flat(directory)) {
      for (String table : List.of("events", "(select [e:at] as at)")) {
        assertThat(
                Sql.rows(connection, "SELECT MAX(at) FROM " + table + " q GROUP BY at ORDER BY at"))
            .isEqualTo(instants.stream().map(List::of).toList());
        for (Instant instant : instants) {
          Timestamp shown = Timestamp.from(instant);
          assertThat(
                  Sql.rows(
                      connection, "SELECT at FROM " + table + " q WHERE at = '" + instant + "'"))
              .containsExactly(List.of(instant));
          assertThat(
                  Sql.rows(connection, "SELECT at FROM " + table + " q WHERE at = '" + shown + "'"))
              .contains(List.of(instant));
          assertThat(
                  Sql.rows(
                      connection,
                      "SELECT at, EXTRACT(HOUR FROM at) FROM " + table + " q WHERE at = ?",
                      shown))
              .containsExactly(List.of(instant, (long) instant.atZone(ZoneId.of(zone)).getHour()));
        }
      }
      assertThat(
              Sql.lines(
                  connection,
                  "SELECT TIMESTAMPDIFF(MINUTE, LAG(at) OVER (ORDER BY at), at) FROM events WHERE"
                      + " event_id IN (2, 3)"))
          .containsExactly("null", "60");
      assertThat(Sql.rows(connection, "VALUES TIMESTAMP '2021-07-01 12:00:00'"))
          .containsExactly(List.of(Timestamp.valueOf("2021-07-01 12:00:00").toInstant()));
    } finally {
      TimeZone.setDefault(before);
    }
  }

  @Test
  void aRangeOfIdsReachesTheScanThroughAJoin() throws SQLException {
    assertThat(
            Sql.lines(
                    Fixtures.TINY,
                    "EXPLAIN SELECT note FROM events e JOIN logs USING (log_id) WHERE e.trace_id >="
                        + " 2")
                .get(0))
        .contains("Scan xes.events trace_id from 2");
  }

  @Test
  void tablesThatMeetOnlyThroughAThirdAreNotMultiplied() throws SQLException {
    assertThat(
            Sql.lines(
                    Fixtures.TINY,
                    "EXPLAIN SELECT COUNT(*) FROM events e, variants v, traces t WHERE e.trace_id ="
                        + " t.trace_id AND t.variant_id = v.variant_id")
                .get(0))
        .contains("Join INNER on trace_id = trace_id", "Join INNER on variant_id = variant_id");
    String query =
        "SELECT e.event_id, v.variant_id, t.trace_id, l.log_id FROM %s WHERE e.trace_id ="
            + " t.trace_id AND t.variant_id = v.variant_id AND l.log_id = t.log_id ORDER BY 1";
    assertThat(Sql.lines(Fixtures.TINY, query.formatted("events e, variants v, logs l, traces t")))
        .isNotEmpty()
        .isEqualTo(
            Sql.lines(Fixtures.TINY, query.formatted("events e, traces t, variants v, logs l")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(SELECT SUM(events.qty) FROM logs)",
        "\"time:timestamp\" + INTERVAL '1 month 2 days'",
        "GENERATE_SERIES(1, qty)",
        "CAST(\"time:timestamp\" - NOW() AS BOOLEAN)",
        "JSON_VALUE(note, '$')"
      })
  void refusesWhatItWouldGetWrong(String item) {
    assertThat(
            Sql.fails("42", () -> Sql.lines(Fixtures.TINY, "SELECT " + item + " FROM events"))
                .getMessage())
        .containsPattern("; (write|add|compute|for) ");
  }

  @Test
  void rowsStream() throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY);
        Statement statement = connection.createStatement()) {
      // The last event divides by zero, so a first page must not compute it.
      String sql = "SELECT 1 / (event_id - 33) FROM events";
      Sql.fails("22", () -> Sql.rows(statement.executeQuery(sql)));
      assertThat(Sql.rows(statement.executeQuery(sql + " LIMIT 5"))).hasSize(5);
      statement.setMaxRows(5);
      assertThat(Sql.rows(statement.executeQuery(sql))).hasSize(5);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT NEW java.io.File('x')",
        "SELECT \"java.lang.System\".exit(1)",
        "SELECT * FROM TABLE(\"java.lang.System\".getenv())",
        "SELECT SYSTEM_USER",
        "SELECT ST_GeomFromText('POINT(1 1)')",
        "SELECT EXTRACTVALUE('<a/>', '/a')",
        "SELECT XMLTRANSFORM('<a/>', '<b/>')",
        "SELECT JSON_VALUE('{}', '$.a')",
        "CREATE FUNCTION f AS 'java.lang.System'",
        "CREATE FOREIGN SCHEMA s TYPE 'jdbc'",
        "CALL f((SELECT 1 FROM logs))",
        "EXPLAIN PLAN FOR INSERT INTO logs SELECT * FROM logs",
        "SELECT 1; SELECT 2",
        "SELECT * FROM metadata.\"TABLES\""
      })
  void reachesNothingButTheTables(String sql) {
    Sql.fails("42", () -> Sql.lines(Fixtures.TINY, sql));
  }

  @Test
  void namesAndStringsNeverBecomeJava() throws Exception {
    String code = "x; static { System.setProperty(\"ran\", \"\"); } int y /* \\u0022 */";
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(Xes.trace("t", Xes.event("a", "<int key='" + code + "' value='1'/>"))));
    String name = '"' + code.replace("\"", "\"\"") + '"';
    assertThat(
            Sql.lines(
                directory,
                "SELECT %s, SUM(%1$s) OVER (), '%s', CAST(ROW(1, 2) AS ROW(%1$s INT, b INT)) FROM events GROUP BY %1$s, event_id"
                    .formatted(name, code)))
        .containsExactly("1|1|" + code + "|[1, 2]");
    assertThat(System.getProperty("ran")).isNull();
  }
}
