package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Any number of threads gives the same rows in the same order, to the last bit of a sum. */
class ThreadsTest {
  @TempDir static Path directory;

  /**
   * Several megabytes, so that it is read in pieces. {@code odd} stands after some of the traces.
   */
  private static String log(int traces, String odd) {
    Random random = new Random(traces);
    StringBuilder content = new StringBuilder();
    for (int trace = 0; trace < traces; trace++) {
      StringBuilder events = new StringBuilder();
      for (int left = trace == 7 ? 3000 : random.nextInt(8); left > 0; left--) {
        events
            .append(
                Xes.event(
                    "a" + random.nextInt(4),
                    Xes.attribute(
                        "float", "x", random.nextInt(9) == 0 ? null : random.nextGaussian() * 1e6),
                    Xes.attribute(
                        "int", "k" + trace / 5000, random.nextInt(5000) == 0 ? "oops" : trace % 7)))
            .append('\n');
      }
      content
          .append(Xes.trace("t" + trace, events.toString()))
          .append(trace % 9000 == 8999 ? odd : "");
    }
    return Xes.log(content.toString());
  }

  @BeforeAll
  static void writeLogs() throws IOException {
    Files.writeString(directory.resolve("a.xes"), log(25_000, ""));
    Files.writeString(directory.resolve("b.xes"), log(0, ""));
    Files.writeString(directory.resolve("c.xes"), log(6000, ""));
  }

  private static List<String> answer(Path source, String statement, int threads) throws Exception {
    // A cache of its own, or the logs that other threads have read would serve.
    try (Connection connection =
            Sql.connect(
                source, "threads=" + threads, "cacheDir=" + directory.resolve("cache" + threads));
        Statement own = connection.createStatement()) {
      List<String> lines = new ArrayList<>();
      try {
        ResultSet rows = own.executeQuery(statement);
        while (rows.next()) {
          StringJoiner line = new StringJoiner("|");
          for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            line.add(rows.getString(i));
          }
          lines.add(line.toString());
        }
      } catch (SQLException e) {
        lines.add(e.getSQLState() + " " + e.getMessage());
      }
      lines.addAll(Sql.warnings(own.getWarnings()));
      return lines;
    }
  }

  private static List<String> sameForAll(Path source, String statement) throws Exception {
    List<String> alone = answer(source, statement, 1);
    for (int threads : new int[] {2, 7}) {
      assertThat(answer(source, statement, threads).equals(alone))
          .as("with %d threads", threads)
          .isTrue();
    }
    return alone;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select *",
        "select sum([^^e:x]), avg([^^e:x]), min([^^e:x]), count([^^e:k1])",
        "select count(t:name), e:name, sum([e:x]) group by e:name",
        "select t:name, sum([^e:x]) group by t:name order by sum([^e:x]) limit t:50",
        "select count(t:name), avg([^e:x]) group by ^e:name",
        "select count(t:name) where [e:x] > 0 group by ^e:name",
        "select t:name where [e:x] > [^e:x] * 2 and sum([^e:x]) > 0",
        "select t:name where trace in (MATCH EACH AS a WHERE TYPE 'a1' MATCH NONE JOINING a WHERE"
            + " id > a.id)",
        "MATCH EACH AS a WHERE TYPE 'a1' MATCH FIRST 2 WHERE x > 0 JOINING a WHERE id > a.id",
        "SELECT \"concept:name\", SUM(x), STDDEV(x), MAX_BY(event_id, k0), COUNT(*) FILTER (WHERE x"
            + " > 0) FROM events GROUP BY 1",
        "SELECT variant_id, SUM(x), COUNT(DISTINCT k0) FROM events JOIN traces USING (trace_id)"
            + " GROUP BY 1",
        "SELECT event_id % 5000, SUM(x) FROM events GROUP BY 1",
        "SELECT event_id, SUM(x) OVER (PARTITION BY trace_id ORDER BY x) FROM events WHERE k0 IS"
            + " NULL",
        "SELECT trace_id, AVG(x) FROM events GROUP BY 1 ORDER BY COUNT(*) DESC LIMIT 40 OFFSET 3",
        "SELECT trace_id FROM traces t WHERE NOT EXISTS (SELECT 1 FROM events e WHERE e.trace_id ="
            + " t.trace_id AND x > 0)",
        "SELECT * FROM directly_follows JOIN activities USING (log_id) WHERE activity ="
            + " to_activity",
        "$sum($events[prev].(x * prev.x))",
        "$traces.{n: name, all: #$events, late: events[index > 1].x, wide: $traces[0..4200][index ="
            + " 7].name}",
        "let $some := $traces[#events > 6] in $some[events[x > 0].name &"
            + " $some[0].events.name].name",
        "$logs.traces.{t: _, e: events}.e[next.name = name].x",
        "($events.{n: name, x: x} | $uniq -c -k 'n').{n: Key, sum: $sum(Elems.x)}",
        "select $e / name, $e / x where $e isa event",
        "return fn:sum(// event [ . / x > 0 ] ( . / x * $# ))",
        "select $a, $a' from log-3 ~~> where followed-by(earlier: $a, later: $a') & $a / x < $a' /"
            + " x",
        "for $t in // trace where at least 3 $e in $t <- whole -> part satisfies $e isa activity-a1"
            + " order by fn:count($t <- whole) desc return <t n='{$t / name}'/>",
        "for %all in // event for $a in // activity return fn:count(%all [ . / name == $a / name"
            + " ])",
        "select $h, $h <~~ / frequency where $h isa directly-follows"
      })
  void answersDoNotDependOnThreads(String statement) throws Exception {
    assertThat(sameForAll(directory, statement).get(0)).doesNotMatch("(?s)(42|XX|22|54)... .*");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "22018; SELECT event_id FROM events WHERE 1 / (event_id - 70000) < 1",
        "22003; $events[trace.index >= 0].(9223372036854775807 + (trace.index / 19100))",
        "22003; return // event ( 9223372036854705808 + $# )"
      })
  void aFailureComesAfterTheSameRows(String state, String statement) throws Exception {
    List<String> lines = sameForAll(directory, statement);
    assertThat(lines.size()).isBetween(68_000, 70_100);
    assertThat(lines).anyMatch(line -> line.startsWith(state + " "));
  }

  @Test
  void groupsManyTracesAlike(@TempDir Path own) throws Exception {
    StringBuilder traces = new StringBuilder();
    for (int trace = 0; trace < 280_000; trace++) {
      traces.append(Xes.trace("t" + trace, Xes.event("a" + trace % (1 + trace / 40_000))));
    }
    Path file = Files.writeString(own.resolve("many.xes"), Xes.log(traces.toString()));
    assertThat(sameForAll(file, "select min(t:name), count(t:name) group by ^e:name"))
        .filteredOn(line -> line.contains("trace"))
        .hasSize(7);
  }

  /** Each trace after the first 2,000 takes a pass over all events, and none is needed. */
  @Test
  @Timeout(120)
  void readingAheadDoesNotSearchForWhatIsNeverRead() throws SQLException {
    try (Connection connection = Sql.connect(directory, "threads=2")) {
      assertThat(
              Sql.lines(
                  connection,
                  "$count($traces[(index < 2000) or (let $i := index in $events[(index + $i) <"
                      + " 0])].$toJson(events) | $head -n 1990)"))
          .containsExactly("1990");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"#$events[prev.x < x]", "return fn:count(// event [ . / x > 0 ])"})
  void languagesOfSequencesUseHelpers(String statement) throws SQLException {
    try (Connection warm = Sql.connect(directory, "threads=1");
        Connection connection = Sql.connect(directory, "threads=2")) {
      // So that no helper is needed to read the logs.
      List<String> alone = Sql.lines(warm, statement);
      List<Thread> others = helpers();
      assertThat(Sql.lines(connection, statement)).isEqualTo(alone);
      assertThat(helpers()).filteredOn(thread -> !others.contains(thread)).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<event><string key='concept:name' value='loose'/></event>",
        "<string key='late' value='of the log'/>",
        "<trace xmlns:x='http://www.xes-standard.org/'><x:event/></trace>",
        "<trace><event><list key='l'><int key='i' value='1'/></list><int key='n' value='1'/><int"
            + " key='n' value='2'><int key='m' value='3'/></int></event></trace>",
        "<trace><event></trace>",
        "COMMENT"
      })
  void piecesOfAFileReadAsTheWhole(String odd, @TempDir Path own) throws Exception {
    Path file =
        Files.writeString(
            own.resolve("odd.xes"),
            log(
                19_000,
                odd.replace("COMMENT", "<!--" + "<trace></trace>".repeat(150_000) + "-->")));
    assertThat(sameForAll(file, "select *")).isNotEmpty();
  }

  private static List<Thread> helpers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("pql-worker"))
        .toList();
  }

  @Test
  void smallQueriesStartNoThreadAndNoneOutlivesItsConnection() throws SQLException {
    List<Thread> others = helpers();
    try (Connection small = Sql.connect(Fixtures.TINY, "threads=3");
        Connection large = Sql.connect(directory, "threads=3")) {
      Sql.lines(small, "SELECT SUM(qty) FROM events WHERE qty > 0");
      assertThat(others).containsAll(helpers());
      large.createStatement().executeQuery("MATCH EACH MATCH EACH MATCH EACH");
      assertThat(helpers()).filteredOn(thread -> !others.contains(thread)).hasSize(2);
    }
    assertThat(others).containsAll(helpers());
  }
}
