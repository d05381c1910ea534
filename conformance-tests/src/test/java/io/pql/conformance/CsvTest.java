package io.pql.conformance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** CSV files as logs: what is found by itself, what is refused, and what the properties settle. */
class CsvTest {
  private static final String EVENTS = "select t:name, e:name, e:timestamp";

  @TempDir Path directory;

  private Path file(String text) throws IOException {
    return Files.writeString(directory.resolve("orders.csv"), text);
  }

  private static List<String> lines(Path source, String statement, String... properties)
      throws SQLException {
    try (Connection connection = Sql.connect(source, "shape=flat", String.join("&", properties))) {
      return Sql.lines(connection, statement);
    }
  }

  private static List<String> warnings(Path source) throws SQLException {
    try (Connection connection = Sql.connect(source)) {
      return Sql.warnings(connection, "limit l:1");
    }
  }

  private static String refusal(Path source, String... properties) {
    return Sql.fails("22000", () -> lines(source, EVENTS, properties)).getMessage();
  }

  @Test
  void groupsScatteredRowsAndSortsThemByTime() throws Exception {
    Path file =
        file(
            """
            Case ID,Activity,Timestamp,case:priority
            007,late,2024-01-03 10:00,
            NA,only,2024-01-01 09:00+02:00,2
            007,timeless,,5
            007,first of a tie,2024-01-02,6
            ,stray,2024-01-05,
            007,second of a tie,2024-01-02,
            """);
    assertThat(lines(file, EVENTS + ", [t:priority]"))
        .containsExactly(
            "007|first of a tie|2024-01-02T00:00:00Z|5",
            "007|second of a tie|2024-01-02T00:00:00Z|5",
            "007|late|2024-01-03T10:00:00Z|5",
            "007|timeless|null|5",
            "NA|only|2024-01-01T07:00:00Z|2",
            "null|stray|2024-01-05T00:00:00Z|null");
    assertThat(warnings(file))
        .satisfiesExactly(
            warning -> assertThat(warning).contains("no case", "line 6"),
            warning -> assertThat(warning).contains("[t:priority] has a second value"));
    assertThat(lines(file, "SELECT \"concept:name\", file_name FROM orders.logs"))
        .containsExactly("orders|orders.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 -2                     | BIGINT    | 1 -2
          1 007                    | VARCHAR   | 1 007
          1.5 007                  | VARCHAR   | 1.5 007
          +48123 1                 | VARCHAR   | +48123 1
          1 12345678901234567890   | VARCHAR   | 1 12345678901234567890
          0.5 9007199254740993     | VARCHAR   | 0.5 9007199254740993
          1 9007199254740993       | BIGINT    | 1 9007199254740993
          1 2.5 1e-3 NaN           | DOUBLE    | 1.0 2.5 0.001 null
          1 2,5                    | DOUBLE    | 1.0 2.5
          1.234 2,5                | VARCHAR   | 1.234 2,5
          1 NA                     | VARCHAR   | 1 NA
          12E3 45E1                | VARCHAR   | 12E3 45E1
          TRUE false               | BOOLEAN   | true false
          yes no                   | VARCHAR   | yes no
          01/02/2024 03/04/2024    | VARCHAR   | 01/02/2024 03/04/2024
          13/02/2024 02/13/2024    | VARCHAR   | 13/02/2024 02/13/2024
          01/02/2024 13/04/2024    | TIMESTAMP | 2024-02-01T00:00:00Z 2024-04-13T00:00:00Z
          2024-01-02 soon          | VARCHAR   | 2024-01-02 soon
          """)
  void aColumnHasTheTypeOfAllItsValues(String cells, String type, String expected)
      throws Exception {
    Path file = file("case;activity;x\n1;a;" + cells.replace(" ", "\n1;a;"));
    assertThat(lines(file, "select [e:x]")).containsExactly(expected.split(" "));
    try (Connection connection = Sql.flat(file)) {
      assertThat(
              connection
                  .createStatement()
                  .executeQuery("select [e:x]")
                  .getMetaData()
                  .getColumnTypeName(1))
          .isEqualTo(type);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1/2/2024 9:05             | 1/13/2024  | 2024-01-02T09:05:00Z
          1/2/2024 9:05             | 13/1/2025  | 2024-02-01T09:05:00Z
          1.2.24 9:05:07            | 3.4.24     | 2024-02-01T09:05:07Z
          01.02.2024                | 01.13.2024 | 2024-02-01T00:00:00Z
          01-02-2024 12:30 AM       | 01-20-2024 | 2024-01-02T00:30:00Z
          1/2/2024, 12:30:01 pm     | 1/20/2024  | 2024-01-02T12:30:01Z
          1/2/2024 3:00 PM +01:00   | 1/20/2024  | 2024-01-02T14:00:00Z
          2024/01/02 3:00PM         | 2025-01-01 | 2024-01-02T15:00:00Z
          3/3/2024                  | 4/4/2024   | 2024-03-03T00:00:00Z
          """)
  void theWholeColumnDecidesBetweenDayAndMonth(String first, String other, String expected)
      throws Exception {
    Path file = file("case;activity;time\n1;a;" + first + "\n2;a;" + other);
    assertThat(lines(file, "select e:timestamp limit t:1")).containsExactly(expected);
  }

  @Test
  void aDateInDoubtNeedsItsPattern() throws Exception {
    Path file = file("case,activity,time\n1,a,1/1/2024 09:00\n1,b,01/02/2024 10:00\n");
    assertThat(refusal(file))
        .contains("orders.csv, line 3", "dateFormat", "'d/M/yyyy H:mm' or 'M/d/yyyy H:mm'");
    assertThat(lines(file, "select max(e:timestamp)", "dateFormat=d/M/yyyy H:mm").get(0))
        .startsWith("2024-02-01T10:00:00Z");
    assertThat(lines(file, "select max(e:timestamp)", "dateFormat=M/d/yyyy H:mm").get(0))
        .startsWith("2024-01-02T10:00:00Z");
    assertThat(refusal(file, "dateFormat=d/M/yyyy hh:mm")).contains("no dates like d/M/yyyy hh:mm");
    assertThat(refusal(file("case,activity,time\n1,a,13/1/2024\n1,b,1/13/2024\n")))
        .contains("line 3", "line 2", "dateFormat");
    assertThat(refusal(file("case,activity,time\n1,a,10:30\n"))).contains("line 2", "timeColumn");
    assertThat(lines(file, "select [e:time]", "timeColumn=none")).containsExactly("10:30");
  }

  @Test
  void aFewUnreadableTimesAreNull() throws Exception {
    Path file = file("case,activity,time\n1,a,oops\n1,b,2024-01-01\n1,c,2024-01-02\n");
    assertThat(lines(file, "select e:name")).containsExactly("b", "c", "a");
    assertThat(warnings(file)).singleElement().asString().contains("line 2", "'oops'");
  }

  @Test
  void numbersOrderEventsAndStayAnAttribute() throws Exception {
    assertThat(
            lines(
                file("case,activity,time\n1,b,10\n1,a,9\n"),
                "select e:name, [e:time], e:timestamp"))
        .containsExactly("a|9|null", "b|10|null");
  }

  @Test
  void theBestHeaderWinsAndPropertiesBeatIt() throws Exception {
    Path file =
        file(",case,CASE_ID,task,Start-Time,Resource,lifecycle\n0,x,1,a,2024-01-01,007,start\n");
    assertThat(lines(file, EVENTS + ", [e:start_timestamp], [e:case], e:resource, e:transition"))
        .containsExactly("1|a|2024-01-01T00:00:00Z|2024-01-01T00:00:00Z|x|007|start");
    assertThat(lines(file, "select t:name, [e:CASE_ID]", "caseColumn=case")).containsExactly("x|1");
    assertThat(refusal(file, "activityColumn=step")).contains("activityColumn", "'step'", "'task'");
    assertThat(refusal(file("order,activity\n1,a\n")))
        .contains("caseColumn", "'order', 'activity'");
    assertThat(refusal(file("id,type,kind\n1,note,call\n2,case,task\n3,x,y\n")))
        .contains("line 1", "'id'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "case,activity\r1,\"ż, \"\"b\"\"\"\r",
        "\uFEFFsep=|\r\ncase|activity\r\n\r\n1|ż, \"b\"\r\n|\r\n",
        "Cases, by \"activity\"\n\nMarch;;\ncase;activity;n\n1;ż, \"b\";1",
        "\"case\"\t\"activity\"\n\"1\"\t\"ż, \"\"b\"\"\"\t\t\n",
        "case, activity\n1 , \"ż, \"\"b\"\"\"\n"
      })
  void readsFilesAsPeopleSaveThem(String text) throws Exception {
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      Path file = Files.write(directory.resolve(charset + ".csv"), text.getBytes(charset));
      assertThat(lines(file, "select t:name, e:name")).containsExactly("1|ż, \"b\"");
      assertThat(warnings(file)).isEmpty();
    }
  }

  @Test
  void namesTheLineOfWhatItCannotRead() throws Exception {
    String start = "A title\ncase,activity\n1,\"two\nlines\"\n";
    assertThat(refusal(file(start + "1,a,b\n"))).contains("line 5", "3 cells");
    assertThat(refusal(file(start + "1,\"a\n2,b\n"))).contains("line 5", "never closes");
    assertThat(refusal(file(start + "1,\"a\n2,\"b\"\n"))).contains("line 5", "quote");
    assertThat(refusal(file(""))).contains("empty");
    String many = start + "1,a\n".repeat(400_000);
    assertThat(refusal(file(many + "\0\n1,a"))).contains("line 400005");
    Path latin = Files.writeString(directory.resolve("latin.csv"), many + "1,é\n", ISO_8859_1);
    assertThat(refusal(latin)).contains("line 400005", "encoding");
    assertThat(lines(latin, "select e:name where e:name > 'u'", "encoding=windows-1252"))
        .containsExactly("é");
  }

  @ParameterizedTest
  @ValueSource(strings = {"formats=xls", "separator=ab", "encoding=klingon", "dateFormat={"})
  void aBadPropertyFailsTheConnection(String property) {
    assertThat(Sql.fails("22023", () -> Sql.connect(directory, property)).getMessage())
        .contains(property.replaceFirst("=.*", ""));
  }

  @Test
  void aDirectoryHasCsvLogsOnlyIfAsked() throws Exception {
    file("case,activity\n1,a\n");
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(directory.resolve("more.zip")))) {
      zip.putNextEntry(new ZipEntry("inner.tsv"));
      zip.write("case\tactivity\n2\tb\n".getBytes(UTF_8));
    }
    assertThat(warnings(directory)).singleElement().asString().contains("formats=xes,csv");
    assertThat(lines(directory, "select l:name, e:name", "formats=xes,csv"))
        .containsExactly("inner|b", "orders|a");
  }

  @Test
  void deletingTracesIsRefusedBeforeAnythingIsTouched() throws Exception {
    Fixtures.copy(Fixtures.EXAMPLE, directory);
    Path file = file("case,activity\n1,a\n");
    try (Connection connection = Sql.connect(directory, "formats=xes,csv")) {
      assertThat(
              Sql.fails("25006", () -> Sql.update(connection, "delete trace where true"))
                  .getMessage())
          .contains("orders.csv", "Export");
      connection.setAutoCommit(false);
      Sql.fails("25006", () -> Sql.update(connection, "delete event where true"));
    }
    assertThat(file).hasContent("case,activity\n1,a\n");
    assertThat(directory.resolve("repairs.xes"))
        .hasSameBinaryContentAs(Fixtures.EXAMPLE.resolve("repairs.xes"));
    try (Connection connection = Sql.connect(directory, "formats=xes,csv")) {
      assertThat(Sql.update(connection, "delete log where l:name = 'orders'")).isOne();
    }
    assertThat(file).doesNotExist();
  }

  @Test
  void theEventLogTableReadsBackAndTheSummaryShowsItsColumns() throws Exception {
    Path csv = directory.resolve("repairs.csv");
    Path xes = directory.resolve("again.xes");
    ChildJvm.small(io.pql.cli.Main.class, Fixtures.EXAMPLE, "SELECT * FROM event_log", "-o", csv)
        .lines();
    ChildJvm.small(io.pql.cli.Main.class, csv, "-o", xes).lines();
    String all = "select t:name, t:total, [t:device], e:name, e:timestamp, e:resource, e:total";
    assertThat(lines(csv, all))
        .isNotEmpty()
        .isEqualTo(lines(Fixtures.EXAMPLE, all))
        .isEqualTo(lines(xes, all));
    assertThat(ChildJvm.small(io.pql.cli.Main.class, csv).out())
        .containsPattern("case:concept:name +t:name +string");
  }

  @Test
  void scatteredCasesNeedNotFitTheHeap() throws Exception {
    Path file = directory.resolve("large.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("case,activity,time,note\n");
      for (int row = 0; row < 400_000; row++) {
        out.write(
            row % 1000 + ",a" + row / 1000 + "," + (400_000 - row) + "," + "x".repeat(150) + "\n");
      }
    }
    assertThat(
            ChildJvm.with(
                    "-Xmx48m",
                    ChildJvm.class,
                    file,
                    "select count(t:name) group by ^e:name",
                    "select e:name where t:name = '7'")
                .lines())
        .containsExactly("1000", "a399");
  }

  @Test
  void realFilesGiveTheirFacts() throws Exception {
    Path folder = Fixtures.thirdParty("pql.logs").resolveSibling("csv-logs");
    assumeTrue(Files.isDirectory(folder), "needs csv-logs beside pql.logs");
    List<String> facts = Files.readAllLines(folder.resolve("facts.tsv"));
    assertThat(facts).hasSizeGreaterThan(1);
    for (String line : facts.subList(1, facts.size())) {
      List<String> fact = List.of(line.split("\t", -1));
      try (Connection connection = Sql.connect(folder.resolve(fact.get(0)), fact.get(2))) {
        ResultSet found =
            connection
                .createStatement()
                .executeQuery(
                    "SELECT COUNT(*), (SELECT COUNT(*) FROM events), (SELECT COUNT(*) FROM"
                        + " activities), COUNT(DISTINCT variant_id), MIN(start_time), MAX(end_time)"
                        + " FROM traces");
        found.next();
        for (int i = 1; i <= 6; i++) {
          assertThat(Objects.toString(found.getString(i), "")).as(line).isEqualTo(fact.get(i + 2));
        }
      }
    }
  }
}
