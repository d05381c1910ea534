package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pql.cli.format.Text;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  private static final String LOG =
      """
      <log><trace><string key="concept:name" value="=cmd()"/>
      <event><string key="concept:name" value="a &quot;b&quot;, \\c&#27;[2J&amp;"/><float key="n" value="-1.5"/></event>
      <event><string key="concept:name" value="李"/><float key="n" value="INF"/></event>
      </trace></log>\
      """;

  @TempDir Path directory;
  private Path log;
  private String in = "";
  private int columns;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @BeforeEach
  void writeLog() throws IOException {
    log = Files.writeString(directory.resolve("a.xes"), LOG);
  }

  private int run(String... arguments) {
    out.reset();
    err.reset();
    return Main.run(
        Stream.concat(Stream.of(log.toString()), Stream.of(arguments)).toArray(String[]::new),
        console(out));
  }

  private Console console(OutputStream stdout) {
    return new Console(
        new ByteArrayInputStream(in.getBytes(UTF_8)),
        stdout,
        new PrintWriter(err, true, UTF_8),
        () -> columns,
        false);
  }

  private String output(String... arguments) {
    assertThat(run(arguments)).as(err::toString).isZero();
    return out.toString(UTF_8);
  }

  @Test
  void alignsATableAndKeepsControlCharactersFromTheTerminal() {
    assertThat(output("select e:name as a, [e:n] as n", "-p", "shape=flat"))
        .isEqualTo(
            """
            a                           n
            -------------------  --------
            a "b", \\c\\u001b[2J&      -1.5
            李                   Infinity
            """);
  }

  @Test
  void defusesFormulasButNotNumbers() {
    String query = "select t:name as \"@t\", [e:n] as n, '' as empty, null as none limit e:1";
    assertThat(output(query, "-p", "shape=flat", "--format", "csv"))
        .isEqualTo("'@t,n,empty,none\n'=cmd(),-1.5,\"\",\n");
    assertThat(output(query, "-p", "shape=flat", "--format", "csv", "--raw-csv"))
        .isEqualTo("@t,n,empty,none\n=cmd(),-1.5,\"\",\n");
  }

  @Test
  void savesLinesButNeverIntoALog() throws IOException {
    Path file = directory.resolve("out.txt");
    assertThat(output("$events[1].name |> '" + file + "'", "--format=csv")).isEqualTo("value\n1\n");
    assertThat(output("$append('" + file + "', $events.index)", "--format=csv"))
        .isEqualTo("value\n2\n");
    assertThat(Files.readString(file)).isEqualTo("李\n0\n1\n");
    assertThat(run("$events.(1 / index) |> '" + file + "'")).isNotZero();
    assertThat(Files.readString(file)).isEqualTo("李\n0\n1\n");
    assertThat(run("$events |>> '" + log + "'")).isNotZero();
    assertThat(log).hasContent(LOG);
  }

  @Test
  void printsNestedAnswersAsTheyAre() {
    assertThat(output("Event { EventId; Log { LogId } }", "-pshape=json", "--format=json"))
        .isEqualTo(
            "[\n"
                + "  {\"EventId\": 1, \"Log\": {\"LogId\": 1}},\n"
                + "  {\"EventId\": 2, \"Log\": {\"LogId\": 1}}\n"
                + "]\n");
    assertThat(output("SELECT '1' AS json", "-pshape=json", "--format=json"))
        .contains("{\"json\": \"1\"}");
    in = "Log { LogId; EventCount };\nLog { TraceCount };";
    assertThat(output("--shell", "-pshape=flat", "--format=csv"))
        .isEqualTo("LogId,EventCount\n1,2\nTraceCount\n1\n");
  }

  @Test
  void escapesJsonAndDot() {
    assertThat(output("select e:name as a, [e:n] as n", "-p", "shape=flat", "--format", "json"))
        .isEqualTo(
            "[\n"
                + "  {\"a\": \"a \\\"b\\\", \\\\c\\u001b[2J&\", \"n\": -1.5},\n"
                + "  {\"a\": \"李\", \"n\": \"Infinity\"}\n"
                + "]\n");
    assertThat(output("--format", "dot"))
        .contains(
            "a0 [label=\"a \\\"b\\\", \\\\c\\\\u001b[2J&amp;\\n1\"]",
            "start -> a0 [label=\" 1\"",
            "a0 -> a1",
            "a1 -> end");
  }

  @Test
  void countsAVariantInTheMapAsOftenAsItOccurs() throws IOException {
    String trace = "<trace><event><string key='concept:name' value='a'/></event></trace>";
    Files.writeString(log, "<log>" + trace.repeat(3) + "<trace/></log>");
    assertThat(output("group by ^e:name", "--format", "dot"))
        .isEqualTo(output("", "--format", "dot"))
        .contains("a0 -> end [label=\" 3\"");
  }

  @Test
  void takesTheStatementFromAFileOrStandardInput() throws IOException {
    in = "\uFEFF-- note\r\nselect count(e:name) as n;\r\n";
    String expected = "n,group_size\n2,2\n";
    assertThat(output("-", "--format=csv", "-pshape=flat")).isEqualTo(expected);
    assertThat(
            output(
                "-f",
                Files.writeString(directory.resolve("q.pql"), in, StandardCharsets.UTF_16LE)
                    .toString(),
                "--format=csv",
                "-pshape=flat"))
        .isEqualTo(expected);
    assertThat(output(in.substring(1), "--format=csv", "-pshape=flat")).isEqualTo(expected);
  }

  @Test
  void summarisesASourceWithoutAStatement() {
    assertThat(output())
        .containsPattern("a.xes +1 +2")
        .contains("DOUBLE     event:n", "Top variants", "\"李\"]");
  }

  @Test
  void saysHowManyComponentsWent() {
    assertThat(run("delete event")).isEqualTo(Main.BAD_STATEMENT);
    assertThat(output("delete event where true")).isEqualTo("deleted 2 events\n");
  }

  @Test
  void hasAnExitCodeForEachKindOfFailure() throws IOException {
    assertThat(output("--help")).contains("Examples:");
    assertThat(output("--version")).startsWith("pql-jdbc 0.");
    assertThat(run("--format", "xls")).isEqualTo(Main.USAGE);
    assertThat(run("", "-p", "shape=round")).isEqualTo(Main.USAGE);
    assertThat(run("select")).isEqualTo(Main.BAD_STATEMENT);
    assertThat(run("select [e:m]")).isZero();
    assertThat(err.toString(UTF_8)).startsWith("warning: no log has");
    Files.writeString(log, "a,b");
    assertThat(run("")).isEqualTo(Main.BAD_SOURCE);
    assertThat(out.size()).isZero();
  }

  @Test
  void neverOverwritesASourceLogOrLeavesHalfAFile() throws IOException {
    Path link = Files.createSymbolicLink(directory.resolve("link.csv"), log);
    assertThat(run("", "-o", link.toString())).isEqualTo(Main.USAGE);
    assertThat(run("", "-o", directory.toString())).isEqualTo(Main.USAGE);
    assertThat(log).hasContent(LOG);
    Path target = Files.writeString(directory.resolve("out.csv"), "old");
    // The second row fails.
    assertThat(run("SELECT 1 / (event_id - 2) FROM events", "-o", target.toString()))
        .isEqualTo(Main.FAILED);
    assertThat(target).hasContent("old");
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("a.xes", "link.csv", "out.csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"table", "xes"})
  void endsQuietlyWhenThePipeIsClosed(String format) {
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("Broken pipe");
          }
        };
    assertThat(Main.run(new String[] {log.toString(), "", "--format", format}, console(closed)))
        .isZero();
    assertThat(err.size()).isZero();
  }

  private static String events(String... nameAndMinute) {
    return Stream.of(nameAndMinute)
        .map(
            each ->
                "<event><string key='concept:name' value='"
                    + each.charAt(0)
                    + "'/><date key='time:timestamp' value='2024-01-01T10:"
                    + each.substring(1)
                    + ":00Z'/></event>")
        .collect(Collectors.joining("", "<trace>", "</trace>"));
  }

  private void writeTimedLog() throws IOException {
    Files.writeString(
        log,
        "<log>"
            + events("a00", "b01")
            + events("a00", "b03")
            + events("a00", "b50")
            + events("a00", "c10", "b20")
            + "</log>");
  }

  @Test
  void aMapTakesItsDetailAndMedianTimes() throws IOException {
    writeTimedLog();
    assertThat(output("--format=dot", "--times")).contains("a0 -> a1 [label=\" 3 min\"", "c\\n1");
    assertThat(output("--format=dot", "--detail=80"))
        .contains("a0 -> a1 [label=\" 3\"")
        .doesNotContain("c\\n1");
    assertThat(output("where ^e:name = 'c'", "--format=svg", "--times"))
        .contains(">10 min<", "100% of the flow")
        .doesNotContain("3 min");
    assertThat(output("--format=html"))
        .contains(
            "<dt>Cases</dt><dd>4<",
            "<dt>Events</dt><dd>9<",
            "<dt>Variants</dt><dd>2<",
            "<dt>Median duration</dt><dd>12 min<",
            ">75%<");
    assertThat(run("--detail=101", "--format=dot")).isEqualTo(Main.USAGE);
    assertThat(run("", "--times")).isEqualTo(Main.USAGE);
  }

  @Test
  void textOfALogStaysTextInPictures() throws Exception {
    Files.writeString(log, LOG.replace("李", "&lt;/title>&lt;script>%s"));
    org.w3c.dom.Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(output("--format=svg").getBytes(UTF_8)));
    assertThat(svg.getDocumentElement().getTextContent())
        .contains("</title><script>%s", "a \"b\", \\c\\u001b[2J&");
    assertThat(output("where e:name != '<script>'", "--format=html"))
        .containsOnlyOnce("<script>")
        .doesNotContain("src=", "url(");
  }

  @Test
  void picturesLogsWithoutEvents() throws IOException {
    for (String content : List.of("<log/>", "<log><trace/></log>")) {
      Files.writeString(log, content);
      assertThat(output("--format=html")).contains("<dt>Events</dt><dd>0<");
      assertThat(output("--format=svg")).contains("0 of 0 activities");
    }
  }

  @Test
  void warnsOfAMapTooLargeToDraw() throws IOException {
    Files.writeString(
        log,
        IntStream.range(0, 600)
            .mapToObj(i -> "<event><string key='concept:name' value='" + i + "'/></event>")
            .collect(Collectors.joining("", "<log><trace>", "</trace></log>")));
    assertThat(output("--format=dot")).contains("a599 -> end");
    assertThat(err.toString(UTF_8)).contains("601 paths is too large", "--detail");
    assertThat(output("--format=html")).contains("too large to draw");
  }

  @Test
  void refusesTheExtensionOfAFormatThatItDoesNotWrite() {
    for (String name : List.of("a.xlsx", "a.PNG", "a.pdf")) {
      assertThat(run("", "-o", directory.resolve(name).toString())).isEqualTo(Main.USAGE);
      assertThat(err.toString(UTF_8)).contains("--format");
      assertThat(directory.resolve(name)).doesNotExist();
    }
  }

  @Test
  void anExportSaysWhatItWroteAndChanged() {
    output("", "-o", directory.resolve("all.csv").toString());
    assertThat(err.toString(UTF_8).lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("1 cell", "--raw-csv"),
            line -> assertThat(line).contains("shape=flat"),
            line -> assertThat(line).startsWith("wrote 4 rows to "));
    output("limit e:1", "-o", directory.resolve("one.xes").toString());
    assertThat(err.toString(UTF_8)).startsWith("wrote 1 trace and 1 event to ");
  }

  @Test
  void aTerminalGetsWhatFitsAndIsToldTheRest() {
    columns = 60;
    String table =
        output(
            "SELECT n, REPEAT('李', 80) AS wide, 'some text' AS a, 'some more text' AS b, 'the very"
                + " last column' AS c FROM GENERATE_SERIES(1, 1000) AS t(n)");
    assertThat(table.lines()).allMatch(line -> Text.width(line) <= 60).hasSizeLessThan(50);
    assertThat(table)
        .contains("李…", "1 column left out: c", "960 rows left out", "-o FILE")
        .containsPattern("\n1,000 rows in .*s\n$");
    assertThat(output("SELECT 1 AS n")).matches("n\n-\n1\n\n1 row in .*\n");
    assertThat(output())
        .startsWith("a.xes\n  1 case, 2 events, 2 activities, 1 variant\n")
        .contains("e:name, [e:n]")
        .doesNotContain("\u001b");
  }

  @Test
  void theShellRunsAScriptPastItsErrors() throws IOException {
    Path file = directory.resolve("b c.json");
    in =
        """
        -- a comment; with a semicolon
        select count(e:name) as n

          where e:name != 'it\\'s;';
        select oops;;
        SELECT 'C:\\' AS s; SELECT ';' AS t;
        .nothing
        .output %s
        SELECT COUNT(*) AS n FROM traces;
        .describe variants
        .tables
        SELECT 7 AS unfinished
        """
            .formatted(file);
    assertThat(run("--shell", "--format=csv", "-pshape=flat")).isEqualTo(Main.BAD_STATEMENT);
    assertThat(out.toString(UTF_8))
        .startsWith("n,group_size\n2,2\ns\nC:\\\nt\n\";\"\ncolumn ")
        .contains("trace_count  BIGINT", "directly_follows")
        .endsWith("unfinished\n7\n");
    assertThat(err.toString(UTF_8)).contains("oops", "no command .nothing");
    assertThat(file).content().contains("{\"n\": 1}");
    in =
        ".summary\n.describe\n.output "
            + directory.resolve("map.dot")
            + "\nSELECT * FROM traces;\n.quit\nnonsense";
    assertThat(output("--shell", "--language=sql", "-pshape=flat"))
        .contains("Top variants")
        .containsPattern("\\[e:n] +\"n\" +DOUBLE");
    assertThat(directory.resolve("map.dot")).content().contains("a0 -> a1");
  }
}
