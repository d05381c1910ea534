package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows, labels, types, getters, cursors and parameters. */
class ResultsTest {
  private Connection connection;

  @BeforeEach
  void connect() throws SQLException {
    connection = Sql.connect(Fixtures.TINY);
  }

  @AfterEach
  void close() throws SQLException {
    connection.close();
  }

  private ResultSet query(String text) throws SQLException {
    return connection.createStatement().executeQuery(text);
  }

  @Test
  void aParentComesBeforeItsChildren() throws SQLException {
    assertThat(Sql.lines(connection, "select l:name, t:name, e:name, e:total limit l:1, t:1, e:2"))
        .containsExactly(
            "log|1|null|orders|null|null|null",
            "trace|2|1|null|o1|null|null",
            "event|3|2|null|null|register|10.0",
            "event|4|2|null|null|check|20.5");
    assertThat(Sql.lines(connection, "select t:name limit l:1, t:1"))
        .containsExactly("log|1|null|null", "trace|2|1|o1");
    assertThat(
            Sql.lines(Fixtures.TINY, "select l:name, t:name, e:name where t:name in ('o4', 'o5')"))
        .containsExactly("orders|o4|null", "orders|o5|register", "orders|o5|cancel");
  }

  @Test
  void labelsAndTypesAreKnownWithoutRows() throws SQLException {
    ResultSetMetaData columns =
        query(
                "select name, t:id, [e:qty], [e:Qty], [code], [urgent], timestamp, year(timestamp),"
                    + " (total + 1) * 2, 1 as id, 2 as \"a b\" where false")
            .getMetaData();
    assertThat(Sql.labels(columns))
        .containsExactly(
            "scope",
            "id",
            "parent_id",
            "event:concept:name",
            "trace:identity:id",
            "event:qty",
            "event:Qty_2",
            "event:code",
            "event:urgent",
            "event:time:timestamp",
            "year(event:time:timestamp)",
            "(event:cost:total + 1) * 2",
            "id_2",
            "a b");
    List<String> types = new ArrayList<>();
    for (int column = 1; column <= columns.getColumnCount(); column++) {
      types.add(JDBCType.valueOf(columns.getColumnType(column)).getName());
    }
    assertThat(types)
        .containsExactly(
            "VARCHAR",
            "BIGINT",
            "BIGINT",
            "VARCHAR",
            "VARCHAR",
            "BIGINT",
            "VARCHAR",
            "VARCHAR",
            "BOOLEAN",
            "TIMESTAMP",
            "BIGINT",
            "DOUBLE",
            "DOUBLE",
            "DOUBLE");
    assertThat(Sql.labels(query("select count(^e:name), sum(e:total)").getMetaData()))
        .endsWith("count(^event:concept:name)", "sum(event:cost:total)", "group_size");
  }

  @Test
  void findsColumnsByAnySpelling() throws SQLException {
    ResultSet rows = query("select e:name, sum([e:qty]) as n, t:name group by e:name order by n");
    for (String spelling : List.of("e:name", "name", "EVENT:concept:name", "[e:concept:name]")) {
      assertThat(rows.findColumn(spelling)).as(spelling).isEqualTo(4);
    }
    assertThat(rows.findColumn("sum( [qty] )")).isEqualTo(rows.findColumn("N")).isEqualTo(5);
    Sql.fails("42703", () -> rows.findColumn("e:total"));
  }

  @Test
  void convertsFreelyAndRefusesWhatDoesNotFit() throws SQLException {
    ResultSet rows =
        query("select l:id, l:20.5, l:'7', l:1e10, l:null, l:D2020-03-13T23:15:30.250Z, l:true");
    Sql.fails("24000", () -> rows.getString(1));
    rows.next();
    assertThat(rows.getObject(4, UUID.class))
        .isEqualTo(UUID.fromString("aaaaaaaa-0000-4000-8000-000000000001"));
    assertThat(
            List.of(
                rows.getInt(5),
                rows.getBigDecimal(5),
                rows.getObject(6, Long.class),
                rows.getString(7),
                rows.getInt(10)))
        .containsExactly(20, new BigDecimal("20.5"), 7L, "10000000000.0", 1);
    Sql.fails("22003", () -> rows.getInt(7));
    Sql.fails("22018", () -> rows.getDouble(4));
    Sql.fails("07009", () -> rows.getString(11));
    assertThat(
            Arrays.asList(
                rows.getBigDecimal(8),
                rows.getTimestamp(8),
                rows.getObject(8, Integer.class),
                rows.getString(8)))
        .containsOnlyNulls();
    assertThat(rows.getLong(8)).isZero();
    assertThat(rows.wasNull()).isTrue();
    Instant instant = Instant.parse("2020-03-13T23:15:30.250Z");
    Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
    assertThat(
            List.of(
                rows.getTimestamp(9, tokyo).toInstant(),
                rows.getObject(9, Instant.class),
                rows.getObject(9, OffsetDateTime.class).toInstant()))
        .containsOnly(instant);
    assertThat(rows.getObject(9, LocalDate.class)).isEqualTo("2020-03-13");
    assertThat(rows.getDate(9).toLocalDate().atTime(rows.getTime(9).toLocalTime()))
        .isEqualTo(rows.getTimestamp(9).toLocalDateTime().withNano(0));
    assertThat(Instant.ofEpochMilli(rows.getDate(9, tokyo).getTime()))
        .isEqualTo("2020-03-13T15:00:00Z");
  }

  @Test
  void datePartsAndLiteralsFollowTheConnectionsZone() throws SQLException {
    try (Connection warsaw = Sql.connect(Fixtures.TINY, "timeZone=Europe/Warsaw", "shape=flat")) {
      assertThat(
              Sql.lines(
                  warsaw,
                  "select e:name, month(e:timestamp), date(e:timestamp), hour(time(e:timestamp))"
                      + " where e:timestamp = D2020-04-01T00:30"))
          .containsExactly("ship|4|2020-03-31T22:00:00Z|0");
    }
  }

  @Test
  void followsTheRulingsOnArithmeticAndNull() throws SQLException {
    assertThat(
            Sql.lines(
                Fixtures.TINY,
                "select l:1 / 0, l:0 / 0, l:round(-2.5), l:round(0.49999999999999994), l:null or"
                    + " true, l:'\\uffff' < '😀', l:'a\\n"
                    + "b' matches '^a.b$', l:null not in (1) limit l:1"))
        .containsExactly("Infinity|null|-3.0|0.0|null|true|true|true");
  }

  @Test
  void takesPosixBracketsAndRefusesAPatternThatWouldNeverCompile() throws SQLException {
    assertThat(Sql.lines(Fixtures.TINY, "select l:'pay' matches '(?i)^P[[=a=]][x[.y.]]' limit l:1"))
        .containsExactly("true");
    Sql.fails("42", () -> query("where e:name matches '(?i)[\\u0100-\\uFFFF]'"));
    Sql.fails("42", () -> query("MATCH ALL WHERE type =~ /(?i)[\\x{80}-\\x{FFFF}]/"));
  }

  @Test
  void aParameterIsAlwaysAValue() throws SQLException {
    PreparedStatement statement =
        connection.prepareStatement(
            "select t:name, e:total * ? where e:name = ? or e:timestamp = ? limit l:1, t:?");
    assertThat(statement.getParameterMetaData().getParameterCount()).isEqualTo(4);
    assertThat(statement.getMetaData().getColumnTypeName(5)).isEqualTo("DOUBLE");
    Sql.fails("07001", statement::executeQuery);
    statement.setBigDecimal(1, new BigDecimal("0.5"));
    statement.setString(2, "x' or true or e:name = '");
    statement.setTimestamp(3, Timestamp.from(Instant.parse("2020-03-13T16:45:50.333Z")));
    statement.setInt(4, 5);
    assertThat(Sql.rows(statement.executeQuery()))
        .hasSize(3)
        .last()
        .isEqualTo(Arrays.asList("event", 3L, 2L, null, 10.25));
    statement.setNull(3, Types.TIMESTAMP);
    assertThat(statement.executeQuery().next()).isFalse();
    statement.setInt(4, -1);
    Sql.fails("42", statement::executeQuery);
    Sql.fails("07009", () -> statement.setInt(5, 1));
    assertThat(
            Sql.lines(
                Fixtures.TINY,
                "select l:name where l:id = ?",
                UUID.fromString("bbbbbbbb-0000-4000-8000-000000000002")))
        .containsExactly("claims");
  }

  @Test
  void pagesAreStableAndTheProtocolEnds() throws SQLException {
    Statement statement = connection.createStatement();
    List<List<Object>> all = Sql.rows(statement.executeQuery("group by e:role"));
    statement.setMaxRows(7);
    assertThat(statement.execute("group by e:role;")).isTrue();
    ResultSet rows = statement.getResultSet();
    assertThat(statement.getUpdateCount()).isEqualTo(-1);
    assertThat(Sql.rows(rows)).isEqualTo(all.subList(0, 7));
    assertThat(statement.getMoreResults()).isFalse();
    assertThat(rows.isClosed()).isTrue();
    assertThat(statement.getResultSet()).isNull();
    statement.closeOnCompletion();
    statement.executeQuery("").close();
    assertThat(statement.isClosed()).isTrue();
  }

  @Test
  void aForwardCursorKnowsItsLastRow() throws SQLException {
    ResultSet rows = query("select l:name");
    List<String> seen = new ArrayList<>();
    while (rows.next()) {
      seen.add(rows.isLast() + " " + rows.getString(4));
    }
    assertThat(seen).containsExactly("false orders", "false claims", "true claims archive");
    assertThat(rows.isAfterLast()).isTrue();
    Sql.fails("24000", rows::previous);
  }

  @Test
  void scrollsAnywhereInAResultLargerThanItsBuffer(@TempDir Path directory) throws Exception {
    int count = 130_000;
    Xes.write(directory.resolve("a.xes"), count, trace -> Xes.trace(String.valueOf(trace + 1)));
    try (Connection large = Sql.flat(directory)) {
      ResultSet rows =
          large
              .createStatement(ResultSet.TYPE_SCROLL_SENSITIVE, ResultSet.CONCUR_UPDATABLE)
              .executeQuery("select t:name");
      assertThat(Sql.warnings(large.getWarnings())).hasSize(2);
      assertThat(rows.getType()).isEqualTo(ResultSet.TYPE_SCROLL_INSENSITIVE);
      Random random = new Random(1);
      int position = 0;
      for (int move = 0; move < 80; move++) {
        int step =
            random.nextBoolean()
                ? random.nextInt(5) - 2
                : random.nextInt(3 * count) - 3 * count / 2;
        boolean relative = random.nextBoolean();
        position =
            Math.max(
                0,
                Math.min(
                    count + 1, relative ? position + step : step >= 0 ? step : count + 1 + step));
        boolean onRow = position >= 1 && position <= count;
        assertThat(relative ? rows.relative(step) : rows.absolute(step)).isEqualTo(onRow);
        assertThat(List.of(rows.isBeforeFirst(), rows.isAfterLast(), rows.isLast()))
            .containsExactly(position == 0, position > count, position == count);
        assertThat(onRow ? rows.getInt(1) : 0)
            .isEqualTo(rows.getRow())
            .isEqualTo(onRow ? position : 0);
      }
    }
  }

  /** The examples of the specification, on a log that has the classifiers they name. */
  @TestFactory
  Stream<DynamicTest> theSpecificationsExamplesRun(@TempDir Path directory) throws IOException {
    String orders =
        Files.readString(Fixtures.TINY.resolve("a-orders.xes"))
            .replace("\"kind\"", "\"businesscase\"")
            .replace("Activity and Resource", "activity_resource");
    return Files.readAllLines(Fixtures.RESOURCES.resolve("specification-examples.tsv")).stream()
        .map(line -> line.split("\t"))
        .map(
            example ->
                DynamicTest.dynamicTest(
                    example[1],
                    () -> {
                      try (Connection source =
                          Sql.connect(Files.writeString(directory.resolve("a.xes"), orders))) {
                        assertThat(
                                example[1].startsWith("delete")
                                    ? Sql.update(source, example[1])
                                    : Sql.rows(source, example[1]).size())
                            .isEqualTo(Integer.parseInt(example[0]));
                      }
                    }));
  }

  @ParameterizedTest
  @ValueSource(ints = {ResultSet.TYPE_FORWARD_ONLY, ResultSet.TYPE_SCROLL_INSENSITIVE})
  void aRowThatFailedIsNeverPassedOver(int type) throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.EXAMPLE)) {
      ResultSet rows =
          connection
              .createStatement(type, ResultSet.CONCUR_READ_ONLY)
              .executeQuery("SELECT 1 / (event_id - 200) FROM events");
      Sql.fails("22", () -> Sql.rows(rows));
      Sql.fails("22", rows::next);
      assertThat(rows.isAfterLast()).isFalse();
      if (type == ResultSet.TYPE_SCROLL_INSENSITIVE) {
        Sql.fails("22", rows::last);
        Sql.fails("22", () -> rows.absolute(201));
        assertThat(rows.first()).isTrue();
      }
    }
  }

  @Test
  void parametersKeepTheirScaleAndMilliseconds() throws SQLException {
    try (Connection connection = Sql.flat(Fixtures.TINY)) {
      PreparedStatement statement = connection.prepareStatement("SELECT ?, ?, ?");
      statement.setObject(1, new BigDecimal("1.255"), Types.DECIMAL, 2);
      statement.setObject(2, 2.5, JDBCType.NUMERIC, 0);
      Time time = new Time(Time.valueOf("10:20:30").getTime() + 456);
      statement.setTime(3, time);
      assertThat(Sql.rows(statement.executeQuery()))
          .containsExactly(List.of(new BigDecimal("1.26"), new BigDecimal("3"), time));
      statement = connection.prepareStatement("select millisecond(l:?) limit l:1");
      statement.setTime(1, time);
      assertThat(Sql.rows(statement.executeQuery())).containsExactly(List.of(456L));
    }
  }
}
