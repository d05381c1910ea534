package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pql.jdbc.Overview;
import io.pql.jdbc.ProcessMap;
import io.pql.jdbc.XesExport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Choosing in one language and using in another. The expected values were worked out from the logs
 * below.
 */
class SubLogsTest {
  @TempDir Path directory;

  private static String step(String name, String transition, int hour, String... more) {
    return Xes.event(
        name,
        Xes.attribute("string", "lifecycle:transition", transition),
        Xes.attribute("date", "time:timestamp", "2021-07-01T%02d:00:00Z".formatted(hour)),
        String.join("", more));
  }

  @BeforeEach
  void writeLogs() throws IOException {
    String first = Xes.attribute("string", "concept:instance", "1");
    String second = Xes.attribute("string", "concept:instance", "2");
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(
            Xes.trace(
                "a1",
                step(
                    "x",
                    null,
                    3,
                    Xes.attribute("date", "start_timestamp", "2021-07-01T01:00:00Z"))),
            Xes.trace("a2")));
    Files.writeString(
        directory.resolve("b.xes"),
        Xes.log(
            "<classifier name='both' keys='concept:name lifecycle:transition'/>",
            Xes.trace(
                "b1",
                step("p", "start", 1, first),
                step("p", "START", 2, second),
                step("p", "Complete", 4, second),
                step("q", "schedule", 5),
                step("p", "complete", 6),
                step("q", "start", 8)),
            Xes.trace(
                "b2",
                Xes.attribute("int", "n", 7),
                step("q", "complete", 9, Xes.attribute("string", "org:resource", "Ann")))));
  }

  private String ask(String text, Object... parameters) throws SQLException {
    return String.join(";", Sql.lines(directory, text, parameters));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
          select t:name where trace in (SELECT trace_id FROM b.traces WHERE trace_id = 1)                 # b1
          select t:name where trace in (select t.trace_id from events e right join traces t using (trace_id) where event_id is null) # a2
          select t:name where log not in (SELECT log_id FROM b.activities)                                # a1;a2
          select t:name where trace in (SELECT trace_id FROM events GROUP BY ROLLUP (trace_id) UNION SELECT trace_id FROM traces WHERE n = 7) # a1;b1;b2
          select t:name, e:name where event in (SELECT end_event_id FROM b.activity_instances WHERE activity = 'q') # b2|q
          select t:name, e:name where event not in (MATCH ALL WHERE type =~ /[p)]/ OR id / 2 = 3)         # a1|x;b1|q;b2|q
          select t:name where trace in (MATCH NONE WHERE TYPE 'q') or [t:n] = 7                           # a1;a2;b2
          select t:name, e:name where count(^e:name) = 6 and e:transition = 'schedule'                    # b1|q
          select t:name where count(^^e:name) < 2 and count(^e:name) = 0                                  # a2
          SELECT COUNT(*) FROM (select t:name where trace in (SELECT trace_id FROM events)) q             # 3
          select t:name where trace in (MATCH ALL WHERE [t:n] * 2 = 14 AND upper(t:name) = 'B2' AND hour(time) - 1 = 8) # b2
          """)
  void choosesComponents(String text, String expected) throws SQLException {
    assertThat(ask(text)).isEqualTo(expected);
  }

  @Test
  void parametersKeepTheirOrderAcrossLanguages() throws SQLException {
    assertThat(
            ask(
                "select t:name where t:name != ? and trace in (MATCH ALL WHERE TYPE ?) and trace"
                    + " not in (SELECT trace_id FROM traces WHERE n = ?) limit t:?",
                "a1",
                "q",
                7,
                5))
        .isEqualTo("b1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT trace_id + 0 FROM traces",
        "SELECT event_id AS trace_id FROM events",
        "SELECT 1",
        "SELECT trace_id, log_id FROM traces",
        "SELECT MIN(trace_id) FROM traces",
        "SELECT trace_id FROM a.traces UNION SELECT trace_id FROM b.traces",
        "SELECT trace_id FROM traces UNION SELECT 1",
        "SELECT id FROM (select t:name) q"
      })
  void aDeleteNeverGuessesAnId(String query) throws SQLException {
    try (Connection connection = Sql.connect(directory)) {
      assertThat(
              Sql.fails(
                      "42",
                      () -> Sql.update(connection, "delete trace where trace in (" + query + ")"))
                  .getMessage())
          .contains("trace_id, unchanged");
    }
    assertThat(ask("select t:name")).isEqualTo("a1;a2;b1;b2");
  }

  @Test
  void aDeleteResolvesIdsInTheirSchemaAndSeesItsTransaction() throws SQLException {
    try (Connection connection = Sql.connect(directory)) {
      connection.setAutoCommit(false);
      assertThat(
              Sql.update(
                  connection,
                  "delete trace where trace in (SELECT trace_id FROM b.traces WHERE trace_id = 1)"))
          .isEqualTo(1);
      assertThat(
              Sql.update(
                  connection,
                  "delete event where event in (SELECT event_id FROM b.events WHERE event_id = 1)"))
          .isEqualTo(1);
      connection.commit();
    }
    assertThat(ask("select t:name, e:name")).isEqualTo("a1|x;a2|null;b2|null");
  }

  @Test
  void theLowestIdSaysWhatIsExportedInTheConnectionsZone() throws Exception {
    try (Connection connection = Sql.connect(directory, "timeZone=Europe/Warsaw")) {
      PlainLog log =
          PlainLog.export(
              connection,
              "SELECT log_id, event_id, trace_id FROM b.events, (VALUES 1, 2) WHERE event_id IN (4,"
                  + " 7) ORDER BY 2 DESC");
      assertThat(log.names()).containsExactly("b1", "b2");
      assertThat(log.children())
          .flatMap(PlainLog::children)
          .map(event -> event.values().get("time:timestamp"))
          .containsExactly("2021-07-01T07:00:00.000+02:00", "2021-07-01T11:00:00.000+02:00");
      Sql.fails("22", () -> PlainLog.export(connection, "SELECT COUNT(*) FROM events"));
    }
  }

  @Test
  void aRandomSampleIsExportedAsItIsShown() throws Exception {
    try (Connection connection = Sql.connect(Fixtures.EXAMPLE);
        Statement statement = connection.createStatement()) {
      ResultSet rows =
          statement.executeQuery(
              "SELECT trace_id, \"concept:name\" FROM traces ORDER BY RANDOM() LIMIT 9");
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      rows.unwrap(XesExport.class).writeTo(out);
      assertThat(PlainLog.read(out.toByteArray()).names())
          .containsExactlyInAnyOrderElementsOf(Sql.column(rows, "concept:name"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "e:name = 'pay'",
        "e:total > 20 or [t:vip]",
        "count(^e:name) < 3",
        "trace in (SELECT trace_id FROM traces WHERE priority > 2)"
      })
  void aFilterShowsWhatAnExportWould(String condition, @TempDir Path exported) throws SQLException {
    try (Connection whole = Sql.connect(Fixtures.TINY);
        Connection filtered = Sql.connect(Fixtures.TINY, "filter=" + condition);
        Connection reopened = Sql.connect(exported)) {
      whole
          .createStatement()
          .executeQuery("where " + condition)
          .unwrap(XesExport.class)
          .writeTo(exported);
      for (String text :
          List.of(
              "select *",
              "SELECT * FROM logs",
              "SELECT * FROM event_log",
              "DESCRIBE event_log",
              "SELECT * FROM traces",
              "SELECT * FROM variants",
              "SHOW SCHEMAS",
              "MATCH LAST")) {
        assertThat(Sql.lines(filtered, text))
            .as(text)
            .isNotEmpty()
            .isEqualTo(Sql.lines(reopened, text));
      }
      assertThat(filtered.isReadOnly()).isTrue();
      Sql.fails("25", () -> Sql.update(filtered, "delete trace where true"));
    }
  }

  @Test
  void aFilterFollowsTheFilesAndMustBeACondition() throws Exception {
    try (Connection connection = Sql.connect(directory, "filter=e:name = 'x'")) {
      assertThat(Sql.lines(connection, "SELECT file_name FROM logs")).containsExactly("a.xes");
      Files.copy(directory.resolve("a.xes"), directory.resolve("c.xes"));
      assertThat(Sql.lines(connection, "SELECT log_id, file_name FROM logs"))
          .containsExactly("1|a.xes", "2|c.xes");
    }
    for (String filter : List.of("e:name =", "true limit t:1", "e:name = ?", "e:nmae = 'x'")) {
      assertThat(
              Sql.fails(
                      "22023",
                      () -> Sql.rows(Sql.connect(directory, "filter=" + filter), "select t:name"))
                  .getMessage())
          .contains("the property filter");
    }
  }

  @Test
  void aClassifierIsTheActivityOfSummariesAndMaps() throws SQLException {
    try (Connection connection = Sql.connect(directory, "classifier=both");
        Statement statement = connection.createStatement()) {
      assertThat(Sql.lines(connection, "SELECT activities FROM variants WHERE event_count = 1"))
          .containsExactly("[\"x\"]", "[\"q+complete\"]");
      assertThat(Sql.warnings(connection, "SELECT * FROM directly_follows"))
          .singleElement()
          .asString()
          .startsWith("a.xes");
      for (String text :
          List.of(
              "where [t:n] = 7",
              "MATCH ALL WHERE resource = 'Ann'",
              "SELECT trace_id FROM traces WHERE n = 7")) {
        assertThat(statement.executeQuery(text).unwrap(Overview.class).map(false).successions())
            .containsExactlyInAnyOrder(
                new ProcessMap.Succession(null, "q+complete", 1, Double.NaN),
                new ProcessMap.Succession("q+complete", null, 1, Double.NaN));
      }
    }
    assertThat(
            Sql.fails(
                    "22023",
                    () ->
                        Sql.rows(
                            Sql.connect(directory, "classifier=bot"), "SELECT * FROM activities"))
                .getMessage())
        .contains("both");
  }

  @Test
  void startsAndCompletionsArePaired() throws SQLException {
    assertThat(
            Sql.lines(
                directory,
                "SELECT instance_id, trace_id, log_id, activity, resource, start_event_id,"
                    + " end_event_id, service_seconds / 3600, waiting_seconds / 3600, end_time IS"
                    + " NULL FROM activity_instances"))
        .containsExactly(
            "1|1|1|x|null|1|1|2.0|null|false",
            "2|3|2|p|null|2|6|5.0|null|false",
            "3|3|2|p|null|3|4|2.0|null|false",
            "4|3|2|q|null|7|null|null|2.0|true",
            "5|4|2|q|Ann|8|8|0.0|null|false");
  }

  @Test
  void theSummaryNoticesStartEvents() throws Exception {
    assertThat(ChildJvm.small(io.pql.cli.Main.class, directory).err())
        .contains("2 activities have both", "--where");
    ChildJvm.Outcome filtered =
        ChildJvm.small(
            io.pql.cli.Main.class, directory, "--where", "lower(e:transition) = 'complete'");
    assertThat(filtered.out()).contains("[\"p\", \"p\"]");
    assertThat(filtered.err()).doesNotContain("--where");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
          '2021-03-26 16:00', '2021-03-29 10:30'                                         # 2.5
          '2021-03-29 10:30', '2021-03-26 16:00'                                         # -2.5
          '2021-01-01 00:00', '2022-01-01 00:00'                                         # 2088.0
          '2021-03-26 00:00', '2021-03-31 00:00', 'Mon-Fri 09:00-12:00 13:00-15:00, Sat 10:00-11:00', '2021-03-29' # 11.0
          '2021-03-27 12:00', '2021-03-29 12:00', 'Sat 22:00-06:00'                      # 7.0
          """)
  void workingTimeFollowsTheClocksOfTheZone(String arguments, String hours) throws SQLException {
    try (Connection connection = Sql.connect(directory, "timeZone=Europe/Warsaw")) {
      assertThat(Sql.lines(connection, "SELECT BUSINESS_SECONDS(" + arguments + ") / 3600"))
          .containsExactly(hours);
      Sql.fails(
          "22", () -> Sql.lines(connection, "SELECT BUSINESS_SECONDS(NOW(), NOW(), 'weekdays')"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
          MATCH ALL WHERE TYPE 'chekc'              # the nearest is 'check'
          MATCH ALL WHERE type = 'Pay'              # the nearest is 'pay'
          MATCH ALL WHERE time > '2020-01-01'       # a datetime and a string are never equal
          MATCH ALL WHERE time + 1 DAY > 3          # a datetime and a number are never equal
          MATCH ALL WHERE type * 2 = 3              # gives null for a string and a number
          """)
  void matchWarnsOfATestThatIsNeverTrue(String pattern, String warning) throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY)) {
      assertThat(Sql.warnings(connection, pattern)).singleElement().asString().contains(warning);
    }
  }

  /** Trying each pair of these events would take hours. */
  @ParameterizedTest
  @ValueSource(strings = {"n = a.n + 1", "id = a.id + 1", "n - 1 = a.n AND id > a.id"})
  @Timeout(120)
  void aJoinOnEqualValuesGoesStraightToItsEvents(String condition, @TempDir Path other)
      throws Exception {
    Xes.write(
        other.resolve("a.xes"),
        1,
        trace ->
            Xes.trace(
                "t",
                IntStream.range(0, 200_000)
                    .mapToObj(i -> Xes.event("a", Xes.attribute("int", "n", i)))
                    .collect(Collectors.joining())));
    assertThat(
            Sql.lines(
                other,
                "select [e:n] where event not in (MATCH EACH AS a MATCH ALL JOINING a WHERE "
                    + condition
                    + ") or [e:n] = 5"))
        .containsExactly("5");
  }
}
