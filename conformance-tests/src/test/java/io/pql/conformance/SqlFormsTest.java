package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The forms that analysts write: against DuckDB where it has them, and else as PostgreSQL documents
 * them.
 */
class SqlFormsTest {
  private static Connection driver;
  private static Connection peer;

  @BeforeAll
  static void connect() throws SQLException {
    driver = Sql.connect(Fixtures.TINY, "timeZone=UTC");
    peer = RandomSql.copies(driver);
  }

  @AfterAll
  static void close() throws SQLException {
    driver.close();
    peer.close();
  }

  static Stream<String> forms() throws IOException {
    return Files.readAllLines(Fixtures.RESOURCES.resolve("sql-forms.sql")).stream().skip(1);
  }

  @ParameterizedTest
  @MethodSource("forms")
  void agreesWithDuckDb(String sql) throws SQLException {
    try (Statement ours = driver.createStatement();
        Statement theirs = peer.createStatement()) {
      assertThat(DuckDb.sortedLines(ours.executeQuery(sql)))
          .isNotEmpty()
          .isEqualTo(DuckDb.sortedLines(theirs.executeQuery(sql)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          SELECT TO_CHAR(TIMESTAMP '2021-01-03 15:04:05.678', 'FMDay, FMDDth FMMonth YYYY HH12:MI:SS.MS am') # Sunday, 3rd January 2021 03:04:05.678 pm
          SELECT TO_CHAR(DATE '2021-01-03', 'IYYY-IW-ID WW DDD D "Q"Q Mon MON dy|Month|J') # 2020-53-7 01 003 1 Q1 Jan JAN sun|January  |2459218
          SELECT TO_DATE('05 Dec 2000', 'DD Mon YYYY'), TO_TIMESTAMP(1284352323)       # 2000-12-05|2010-09-13T04:32:03Z
          SELECT DATE_BIN('15 minutes', TIMESTAMP '2020-02-11 15:44:17', TIMESTAMP '2001-01-01') # 2020-02-11T15:30:00Z
          SELECT DATEADD(month, 1, DATE '2020-01-31'), DATEADD('hour', -1, TIMESTAMP '2020-01-01') # 2020-02-29|2019-12-31T23:00:00Z
          SELECT DATE_PART('second', TIMESTAMP '2001-02-16 20:38:40.5'), EXTRACT(EPOCH FROM INTERVAL '5 days 3 hours') # 40.5|442800.0
          SELECT AVG(d), SUM(d), MEDIAN(d) FROM (VALUES (INTERVAL '1 hour'), (INTERVAL '2 hours')) v(d) # PT1H30M|PT3H|PT1H30M
          SELECT (DATE '2001-10-29', DATE '2001-10-30') OVERLAPS (DATE '2001-10-30', DATE '2001-10-31') # false
          SELECT 'abc' SIMILAR TO '%(b|d)%', 'abc' SIMILAR TO 'a', 'Abc' ~* '^a', 'abc' !~ 'b'  # true|false|true|false
          SELECT SUBSTRING('foobar' FROM 'o(.)b'), REGEXP_MATCH('foobarbaz', '(bar)(baz)')[2], REGEXP_COUNT('aXa', 'a') # o|baz|2
          SELECT 1.0 / 3, 0.123456789012345678::numeric, CAST('12.345' AS NUMERIC) * 2   # 0.33333333333333333333|0.123456789012345678|24.690
          SELECT WIDTH_BUCKET(5.35, 0.024, 10.06, 5), DIV(9, 4), INITCAP('hi THOMAS')    # 3|2|Hi Thomas
          SELECT (1, NULL) < (2, 0), (1, NULL) = (1, 2), (1, NULL) <> (2, 2), (1, 2) IN (SELECT 1, CAST(NULL AS INT)) # true|null|true|null
          SELECT n FROM (VALUES (1), (2), (2), (3)) v(n) ORDER BY n OFFSET 1 ROW FETCH FIRST 1 ROW WITH TIES # 2;2
          SELECT TOP 2 n FROM GENERATE_SERIES(1, 9000000000) g(n)                        # 1;2
          SELECT 'step ' || 1 + 2, 1 + 2 || '3', 'a' || 2 * 3 - 1 || 'b' || 7 % 4, 1 + 2 || 3 || 4 * 2 + 1 # step 3|33|a5b3|339
          SELECT ('1' || '2')::int + 1, ('1' || 2) + 1, 1 + (('1') || (2)), ('1') || (2) + 1, 2 * (1 || 1 + 1) # 13|13|13|13|24
          SELECT ARRAY[1, 2] || 3, 0 || ARRAY[1] || ARRAY[1.5], ARRAY[1] || NULL, ARRAY[1] || NULL::int # [1, 2, 3]|[0, 1, 1.5]|[1]|[1, null]
          WITH RECURSIVE r(n, p) AS (SELECT 1, ARRAY[1] UNION ALL SELECT n + 1, p || n + 1 FROM r WHERE n < 3) SELECT p FROM r ORDER BY n # [1];[1, 2];[1, 2, 3]
          SELECT ARRAY_POSITION(ARRAY[1, NULL], NULL), ARRAY_POSITION(ARRAY[DATE '2024-01-01'], '2024-01-01'), ARRAY[1] = NULL # 2|1|null
          WITH RECURSIVE r(v) AS (SELECT 0 UNION ALL SELECT v + 0.3 FROM r WHERE v < 0.7) SELECT MAX(v) FROM r # 0.9
          SELECT TO_CHAR(TIMESTAMP '2021-01-03 01:02:03.004', 'FMSS.FMMS FMUS "a\\"b" \\"DD\\" TZH:TZM') # 3.004 004000 a"b "03" +00:00
          SELECT STRING_TO_ARRAY('abc', NULL), STRING_TO_ARRAY(NULL, ','), STRING_TO_ARRAY('', ',') # [a, b, c]|null|[]
          SELECT DATE '2024-01-05' - '2024-01-01', '2024-01-09' - DATE '2024-01-05'      # 4|4
          SELECT COUNT(a.*) FROM (VALUES (1), (2)) a(n) LEFT JOIN (VALUES (1)) b(n) ON a.n = b.n # 2
          SELECT a.n, c.n FROM (VALUES (1)) a(n), (VALUES (5)) b(n) RIGHT JOIN (VALUES (1), (2)) c(n) ON a.n = c.n ORDER BY 2 # 1|1;null|2
          SELECT COUNT(*) FROM (VALUES (1), (2)) a(n), (VALUES (5)) b(n) RIGHT JOIN (VALUES (9)) c(n) ON c.n IN (SELECT a.n FROM (VALUES (3)) a(n)) # 2
          SHOW TABLES                              # activities;activity_instances;directly_follows;event_log;events;logs;traces;variants
          describe "a-orders".activities           # log_id|BIGINT|NO;activity|VARCHAR|NO;event_count|BIGINT|NO;trace_count|BIGINT|NO
          DESCRIBE SELECT 1.5 AS a                 # a|DECIMAL|NO
          SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'xes' AND table_name = 'logs' AND ordinal_position = 2 # file_name|VARCHAR
          """)
  void answersAsDocumented(String sql, String expected) throws SQLException {
    assertThat(String.join(";", Sql.lines(driver, sql))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          SELECT INTERVAL '1 day', 1 AS date, qyt FROM events      # column 37 # the nearest is qty
          SELECT e.timestamp FROM events e                         # column 10 # the nearest is "time:timestamp"
          SELECT * FROM (select t:name) q, evnts                   # column 34 # the nearest is events
          SELECT 1, MEDAIN(qty) OVER () FROM events                # column 11 # the nearest is MEDIAN
          SELECT 1 FROM events WHERE DATE_TRUNK('day', NOW()) > 1  # column 28 # the nearest is DATE_TRUNC
          SELECT COUNT(e.*) FROM traces LEFT JOIN events e ON urgent # column 14 # count one of its columns
          SELECT SQRT(urgent) FROM events                          # column 8  # SQRT does not take (BOOLEAN)
          """)
  void aMistakeIsNamedWhereItIs(String sql, String place, String hint) {
    assertThat(Sql.fails("42", () -> Sql.rows(driver, sql)).getMessage())
        .contains(place + ":", hint);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9223372036854775807 + log_id",
        "1e0 / (log_id - 1)",
        "SQRT(-log_id)",
        "file_name::int",
        "2147483647 + 1",
        "POWER(0, -log_id)",
        "MAKE_TIMESTAMP(2024, 1, 1, 1, 1, 75)",
        "DATE_BIN(INTERVAL '-15 minutes', NOW(), NOW())",
        "TO_DATE('100', 'DDD')",
        "TO_CHAR(NOW(), 'Y,YYY')",
        "(SELECT qty FROM events)"
      })
  void aValueThatDoesNotExistIsAnError(String item) {
    Sql.fails("22", () -> Sql.rows(driver, "SELECT " + item + " FROM logs"));
  }

  @Test
  void theLabelOfARegroupedConcatenationIsItsText() throws SQLException {
    try (Statement statement = driver.createStatement()) {
      assertThat(
              statement
                  .executeQuery("SELECT 'n' || log_id + 1 FROM logs")
                  .getMetaData()
                  .getColumnLabel(1))
          .isEqualTo("'n' || log_id + 1");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ARRAY[1] UNION ALL SELECT n + 1, v || 1.5",
        "0 UNION ALL SELECT n + 1, COALESCE(v, 0) + 0.3",
        "0 UNION ALL SELECT n + 1, CASE WHEN n > 0 THEN v ELSE 1 END + 0.3"
      })
  void aRecursiveColumnIsNeverRoundedToItsFirstType(String parts) {
    String sql =
        "WITH RECURSIVE r(n, v) AS (SELECT 1, " + parts + " FROM r WHERE n < 4) SELECT v FROM r";
    assertThat(Sql.fails("42", () -> Sql.rows(driver, sql)).getMessage())
        .contains("changes its type");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ARRAY[1] AS DECIMAL(5, 1) ARRAY",
        "ARRAY[ARRAY[1]] AS DECIMAL(5, 1) ARRAY ARRAY",
        "ROW(1, 2) AS ROW(a INT)"
      })
  void aCastThatWouldLeaveItemsUnconvertedIsRefused(String cast) {
    assertThat(
            Sql.fails("42", () -> Sql.rows(driver, "SELECT CAST(" + cast + ") FROM logs"))
                .getMessage())
        .contains("cast each");
  }

  @Test
  void theDayOfTheWeekWarnsOfItsNumbers() throws SQLException {
    assertThat(Sql.warnings(driver, "SELECT EXTRACT(DOW FROM start_time) FROM traces"))
        .singleElement()
        .asString()
        .contains("ISODOW");
  }

  @Test
  void aPaddedTextWarnsOfItsSpaces() throws SQLException {
    assertThat(Sql.warnings(driver, "SELECT 1 FROM logs WHERE file_name::char(40) = file_name"))
        .singleElement()
        .asString()
        .contains("VARCHAR");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT MAX(COALESCE(qty, '0')) FROM events",
        "SELECT CASE WHEN urgent THEN qty ELSE '0' END FROM events",
        "SELECT qty FROM events UNION SELECT '0'"
      })
  void aQuotedNumberAmongNumbersWarnsThatAllAreText(String sql) throws SQLException {
    assertThat(Sql.warnings(driver, sql)).singleElement().asString().contains("without quotes");
  }

  @Test
  void aWordAmongNumbersDoesNot() throws SQLException {
    assertThat(
            Sql.warnings(
                driver,
                "SELECT COALESCE(qty, 'none'), COALESCE(note, '0'), CASE WHEN urgent THEN qty ELSE"
                    + " 'none' END FROM events"))
        .isEmpty();
  }

  @Test
  void aFilterKeepsItsRowsFromTheArguments() throws SQLException {
    String rows = " FROM (VALUES (1, 6, 3), (2, 5, 0), (3, 8, 2)) v(n, a, b)";
    assertThat(
            Sql.lines(
                driver,
                "SELECT SUM(a / b) FILTER (WHERE b <> 0), FIRST(n ORDER BY a / b DESC) FILTER"
                    + " (WHERE b > 0)"
                    + rows))
        .containsExactly("6|3");
    assertThat(
            Sql.lines(driver, "SELECT SUM(a / b) FILTER (WHERE b <> 0) OVER (ORDER BY n)" + rows))
        .containsExactly("2", "2", "6");
    Sql.fails("22018", () -> Sql.lines(driver, "SELECT SUM(a / b) FILTER (WHERE a > 0)" + rows));
  }

  @Test
  void daysKeepTheClockAndHoursElapse() throws SQLException {
    try (Connection warsaw = Sql.connect(Fixtures.TINY, "timeZone=Europe/Warsaw")) {
      assertThat(
              Sql.lines(
                  warsaw,
                  "SELECT t + INTERVAL '1 day' - t, (t + INTERVAL '24 hours')::text FROM (VALUES"
                      + " (TIMESTAMP '2021-03-27 12:00:00')) v(t)"))
          .containsExactly("PT23H|2021-03-28 13:00:00.000");
    }
  }
}
