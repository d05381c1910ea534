package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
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
        new ByteArrayInputStream(in.getBytes(UTF_8)),
        out,
        err,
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
    assertThat(
            Main.run(
                new String[] {log.toString(), "", "--format", format},
                InputStream.nullInputStream(),
                closed,
                err,
                false))
        .isZero();
    assertThat(err.size()).isZero();
  }
}
