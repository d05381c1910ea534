package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pql.jdbc.XesExport;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Large input works or meets a stated limit, in a heap of 256 MB, and the connection goes on. */
class LimitsTest {
  @TempDir Path directory;

  private static String many(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  @Test
  void statements() throws Exception {
    Map<String, String> expected = new LinkedHashMap<>();
    expected.put(
        "select t:name where "
            + many(30_000, " or ", i -> "t:name = 'x" + i + "'")
            + " or t:name = 'o2'",
        "o2");
    expected.put("select t:name where " + many(20_000, " and ", i -> "^e:total != -" + i), "o1");
    expected.put(
        "select t:name where "
            + many(8000, " or ", i -> "(e:name like 'x" + i + "%' and ^e:total > 1)")
            + " or t:name = 'o3'",
        "o3");
    expected.put(
        "select t:name where t:total in ("
            + many(150_000, ",", i -> "" + (i + 400))
            + ") and l:name = 'claims'",
        "c1");
    expected.put("select " + "(".repeat(200) + "t:name" + ")".repeat(200), "o1");
    expected.put("select l:name, " + many(20_000, ",", i -> "e:total+" + i), "orders");
    expected.put(
        "MATCH ALL WHERE " + many(20_000, " OR ", i -> "type = 'x" + i + "'") + " OR TYPE 'open'",
        "claims");
    expected.put(
        "SELECT COUNT(*) FROM events WHERE event_id IN (" + many(5000, ",", i -> "" + 2 * i) + ")",
        "16");
    for (String excessive :
        List.of(
            "select l:name" + " ".repeat(1 << 20),
            "where " + "(".repeat(100_000),
            "where " + "not ".repeat(100_000) + "true",
            "select " + "1+".repeat(100_000) + "1",
            "select " + "1,".repeat(500_000) + "1",
            "select " + "1,".repeat(190_000) + "1",
            "select " + "round(".repeat(1000) + "1" + ")".repeat(1000),
            "where e:name matches '((a{1000}){1000}){1000}'",
            "where e:name matches '" + "(".repeat(5000) + ")".repeat(5000) + "'",
            "MATCH ALL WHERE " + "(".repeat(100_000),
            "MATCH ALL WHERE id IN " + "[".repeat(100_000),
            "MATCH ALL ".repeat(100_000),
            "SELECT " + "(".repeat(100_000) + "1")) {
      expected.put(excessive, "54000");
    }
    expected.put("select l:name", "orders");
    List<Object> arguments = new ArrayList<>(List.of(Fixtures.TINY));
    for (String statement : expected.keySet()) {
      arguments.add(
          "@" + Files.writeString(directory.resolve(arguments.size() + ".txt"), statement));
    }
    assertThat(ChildJvm.small(ChildJvm.class, arguments.toArray()).lines())
        .isEqualTo(List.copyOf(expected.values()));
  }

  static Stream<Arguments> logs() {
    return Stream.of(
        Arguments.of("54000", "<container key='c'>", 1_000_000, "", ""),
        Arguments.of("54000", "x".repeat(1000), 300_000, "<string key='k' value='", "'/>"),
        Arguments.of("1", "x".repeat(1000), 8000, "<string key='k' value='", "'/>"),
        Arguments.of("1", "x".repeat(1000), 300_000, "<!--", "-->"),
        Arguments.of("1", "x".repeat(1000), 30_000, "<string key='k' value='", "'/>"),
        Arguments.of("54000", "<int key='i' value='1'/>", 4_000_000, "<list key='l'>", "</list>"),
        Arguments.of("54000", " a='1'", 100_000, "<trace", "/>"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("logs")
  void logs(String expected, String piece, int times, String before, String after)
      throws Exception {
    try (Writer out =
        new BufferedWriter(
            new OutputStreamWriter(
                new GZIPOutputStream(Files.newOutputStream(directory.resolve("a.xes.gz"))),
                UTF_8))) {
      out.write("<log>" + before);
      for (int i = 0; i < times; i++) {
        out.write(piece);
      }
      out.write(after + "</log>");
    }
    assertThat(
            ChildJvm.small(ChildJvm.class, directory, "select year(l:D0001-01-01)", "limit 5")
                .lines())
        .containsExactly(expected, "42601");
  }

  /** ProM's log summaries nest a count for each pair of activities in one attribute. */
  @ParameterizedTest
  @ValueSource(strings = {"int", "container"})
  void hugeNestedAttributesAreReadSelectedAndExported(String element) throws Exception {
    Path logs = Files.createDirectory(directory.resolve("logs"));
    int members = 450_000;
    for (String name : List.of("a.xes", "b.xes")) {
      try (Writer out = Files.newBufferedWriter(logs.resolve(name))) {
        out.write(
            "<log><"
                + element
                + " key='meta_general:classifiers' value='2'><int key='MXML' value='1'>");
        for (int i = 0; i < members; i++) {
          out.write("<float key='Some activity " + i + "+complete_and_another' value='0.5'/>\n");
        }
        out.write("</int></" + element + ">" + Xes.trace("t", Xes.event("a")) + "</log>");
      }
    }
    assertThat(ChildJvm.small(LimitsTest.class, logs, directory).lines())
        .hasSize(2)
        .allMatch(
            length ->
                element.equals("int") ? length.equals("1") : Long.parseLong(length) > 20_000_000);
    try (Stream<String> lines = Files.lines(directory.resolve("b.xes"))) {
      assertThat(lines.filter(line -> line.endsWith("value=\"0.5\"/>")).count()).isEqualTo(members);
    }
  }

  /** Prints the length of each log's huge attribute, and exports the logs. */
  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = Sql.flat(Path.of(arguments[0]))) {
      ResultSet rows = connection.createStatement().executeQuery("");
      while (rows.next()) {
        System.out.println(rows.getString("[l:meta_general:classifiers]").length());
      }
      rows.unwrap(XesExport.class).writeTo(Path.of(arguments[1]));
    }
  }

  @Test
  void aLogNeedNotFitTheHeap() throws Exception {
    Xes.write(
        directory.resolve("a.xes"),
        100_000,
        trace ->
            Xes.trace(
                "case-" + trace % 90_000,
                many(
                    5,
                    "",
                    i ->
                        Xes.event(
                            "a" + i,
                            Xes.attribute("int", "n", trace),
                            Xes.attribute(
                                "string", "note", trace + "-" + i + "-" + "x".repeat(150))))));
    assertThat(
            ChildJvm.with(
                    "-Xmx64m",
                    ChildJvm.class,
                    directory,
                    "select sum([^^e:n])",
                    "select max([^^e:note]) like '99999-4-x%'",
                    "select count(t:name) group by t:name order by count(t:name) desc offset"
                        + " t:9999",
                    "select count(t:name) group by t:name order by count(t:name) desc offset"
                        + " t:10000",
                    "delete trace where [^e:n] >= 10",
                    "select count(^^e:name)")
                .lines())
        .containsExactly("24999750000.0", "true", "2", "1", "99990", "50");
  }

  @Test
  void memoryFollowsTheDataWhenEachLogHasKeysOfItsOwn() throws Exception {
    for (int log = 0; log < 1000; log++) {
      String prefix = "k" + log + "-";
      Files.writeString(
          directory.resolve(log + ".xes"),
          Xes.log(
              Xes.trace(
                  "t",
                  Xes.event("a", many(30, "", key -> Xes.attribute("int", prefix + key, 1))))));
    }
    assertThat(ChildJvm.small(ChildJvm.class, directory, "limit l:1").lines()).containsExactly("t");
  }

  @Test
  void hoistedConditionsStayLinearOnALongTrace() throws Exception {
    Xes.write(
        directory.resolve("a.xes"),
        1,
        trace ->
            Xes.trace(
                "t",
                many(
                    250_000,
                    "\n",
                    i ->
                        Xes.event(
                            i == 249_999 ? "last" : "a",
                            Xes.attribute("float", "cost:total", i)))));
    // Events times events would be 6e10 steps, far past the child's time to live.
    assertThat(
            ChildJvm.small(
                    ChildJvm.class,
                    directory,
                    "select count(e:name) where ^e:name = 'last' and e:total > 1",
                    "select count(e:name) where ^e:name = 'none' or e:name = 'last'",
                    "select count(e:name) where not (^^e:name != 'last' or e:total < 5) and"
                        + " ^e:total > 7",
                    "select count(e:name) where e:total - ^e:total > 249997 and ^e:name = 'a'",
                    "select count(e:name) where ^e:total = 5 and ^e:total > e:total and ^e:total -"
                        + " e:total < 2",
                    "SELECT COUNT(*) FROM (MATCH EACH AS a MATCH LAST JOINING a WHERE id < a.id) m",
                    "SELECT COUNT(*) FROM (MATCH EACH AS a MATCH NONE WHERE TYPE 'a' JOINING a"
                        + " WHERE id > a.id) m")
                .lines())
        .containsExactly("249998", "1", "249995", "2", "1", "499998", "2");
  }
}
