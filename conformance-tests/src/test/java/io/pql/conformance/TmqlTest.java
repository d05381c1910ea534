package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The expected values are those of the specification's examples on our map, of SQL, or of a loop
 * over the whole map.
 */
class TmqlTest {
  @TempDir Path directory;

  private static String ask(String text, Object... parameters) throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY, "language=tmql")) {
      return String.join(";", Sql.lines(connection, text, parameters));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
              (23, 3.1415, 'Dante\\'s Hell', 2005-10-16T10:29Z, undef, "42"^^xsd:integer + 1) ¦ 23|3.1415|Dante's Hell|2005-10-16T10:29:00Z|null|43
              fn:has-datatype(("http://example.org/x", "http://example.org/x"^^xsd:string)) ¦ http://www.w3.org/2001/XMLSchema#anyURI|http://www.w3.org/2001/XMLSchema#string
              "urn:pql:log-1" ~ ++ "http://example.org/x" ~ ++ "trace-2" << item ¦ log-1;trace-2
              activity-pay >> supertypes                                ¦ activity-pay;event
              event-2 << players part >> roles                          ¦ whole;part
              event-1 >> characteristics total >> types                 ¦ total;occurrence
              2020 \\ year ++ "o1" \\ name                              ¦ log-1;trace-1
              log-2 / name [ ^ name ] \\ name                           ¦ log-2
              resource-Dee / frequency [ @ log-1 ]                      ¦ 3
              handover-2-Bob-Cid ~~> >> players giver                   ¦ resource-Bob
              log-3 ~~> // trace                                        ¦ trace-10;trace-11;trace-12
              fn:count(// event -- // activity-pay)                     ¦ 25
              fn:count(%_ [ . >> types == log ])                        ¦ 3
              // log ( . / name, if . / year >= 2020 then "new" else "old" ) ¦ orders|new;claims|new;claims archive|old
              // log ( . / audited || undef )                           ¦ true;false;null
              (4, "ABC" ++ "DEF", 2.78 ++ 3.14 desc) [ 0 .. 3 ]         ¦ 4|ABC|3.14;4|ABC|2.78;4|DEF|3.14
              fn:count((// log, // log))                                ¦ 9
              // trace [ at least 4 $e in . <- whole -> part satisfies not null ] ¦ trace-1;trace-2;trace-3
              // trace [ at most 1 $e in . <- whole satisfies not null ] ¦ trace-4
              // trace [ every $e in . <- whole -> part satisfies $e isa activity-pay ] ¦ trace-4
              select $l where $l isa log & $l / year > $_               ¦ §§
              for @p in fn:zigzag(// log) return @p ( $2 )              ¦ log-3
              select $_lower, $_limit where $l isa log offset 1 limit 1 ¦ 1|1
          for $k in year ++ region return log-1 / $k                ¦ 2020;north
              activity-pay iko event ++ activity-pay iko log            ¦ tm-subclass-of(tm-subclass: activity-pay, tm-superclass: event)
              for $k in "s" return <m{$k} t="{"<\\"&"}">a &#x7B;</m{$k}> <b/> ¦ <ms t="&lt;&quot;&amp;">a &#x7B;</ms>;<b/>
              return <a>{ for $l in // log [ 0 .. 2 ] return <b>{$l / name}</b> }</a> ¦ <a> <b>orders</b>  <b>claims</b> </a>
              { for $p in log-1 return \""" ? homepage: http://{ $p / region }/{ $p! }.html \""" } / homepage ¦ http://north/log-1.html
              { for $p in log-1 return \""" {$p} {$p <- whole [0]} {'mr-x'} \""" } ( . ! || . -> part ) ¦ log-1;trace-1;mr-x
              select $x / name from { return \""" a isa b; - "A" . b iko c . d isa e; - "D" \""" } where $x isa c ¦ A
          """)
  void answersAsSpecified(String text, String expected) throws SQLException {
    assertThat(ask(text)).isEqualTo(expected);
  }

  /**
   * Loops over {@code %_} try every item, which is what the specification says that select does.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "contains(whole: $a, part: $b)",
        "$a <- part -> whole == $b & $b / channel == \"web\"",
        "$a isa $b",
        "$a iko $b",
        "$a isa log & $b @ == $a",
        "$a isa resource & $b <-> handover == $a",
        "$a isa handover & $b == $a <~~",
        "$a isa role & (has-role(resource: $b, role: $a) | $b <-> performed-as == $a)",
        "$a isa trace & $b / total == $a / total",
        "$a / name == \"pay\" & tm:subject(tm:subject : $a, tm:subject : $b)",
        "$a ! == \"event-3\" & $b [ ^ event ] <- earlier -> later isa activity-pay",
        "performs(resource: $a, activity: $_) & not member-of(resource: $a, ...) & $b >>"
            + " characteristics name >> atomify == $a / name",
      })
  void narrowsFreeVariablesWithoutLosingAny(String condition) throws SQLException {
    for (String from :
        List.of("%_", "log-1 ~~>", "// event ++ // resource ++ // performed-by ++ // trace")) {
      String narrowed = ask("select $a, $b from " + from + " where " + condition);
      String tried =
          ask(
              "select { for $a in %_, $b in %_ where "
                  + condition
                  + " return ($a, $b) } from "
                  + from);
      assertThat(narrowed.split(";", -1)).as(from).containsExactlyInAnyOrder(tried.split(";", -1));
      assertThat(narrowed.isEmpty() && from.equals("%_")).as("finds nothing").isFalse();
    }
  }

  @Test
  void agreesWithSqlAcrossBatchesAndLogs() throws Exception {
    Random random = new Random(21);
    for (String file : List.of("a.xes", "b.xes")) {
      Xes.write(
          directory.resolve(file),
          900,
          trace ->
              Xes.trace(
                  "t" + trace,
                  IntStream.range(0, random.nextInt(7))
                      .mapToObj(
                          i ->
                              Xes.event(
                                  "e" + random.nextInt(5),
                                  Xes.attribute(
                                      "string",
                                      "org:resource",
                                      random.nextInt(9) == 0 ? null : "r " + random.nextInt(4)),
                                  Xes.attribute("int", "n", random.nextInt(900))))
                      .collect(Collectors.joining())));
    }
    String pairs =
        "SELECT log_id, event_id, \"org:resource\" AS r, LAG(\"org:resource\") OVER (PARTITION BY"
            + " trace_id ORDER BY event_id) AS q FROM events";
    Map<String, String> twins =
        Map.of(
            "select $h -> giver / name, $h -> taker / name, $h <~~ / frequency where $h isa"
                + " handover",
            "SELECT q, r, COUNT(*) FROM (" + pairs + ") p WHERE q <> r GROUP BY log_id, q, r",
            "select $d -> before / name, $d -> after / name, $d <~~ / frequency where $d isa"
                + " directly-follows",
            "SELECT from_activity, to_activity, frequency FROM directly_follows",
            "select $p -> resource / name, $p -> activity / name, $p <~~ / frequency where $p isa"
                + " performs",
            "SELECT \"org:resource\", \"concept:name\", COUNT(*) FROM events WHERE \"org:resource\""
                + " IS NOT NULL GROUP BY log_id, 1, 2",
            "select $b where followed-by(earlier: $a, later: $b) & performed-by(event: $a,"
                + " resource: $r) & performed-by(event: $b, resource: $r)",
            "SELECT 'event-' || event_id FROM (" + pairs + ") p WHERE q = r",
            "for $a in // activity-e1, $b in // activity-e2 where $b / n == $a / n return ($a, $b)",
            "SELECT 'event-' || a.event_id, 'event-' || b.event_id FROM events a JOIN events b"
                + " USING (n) WHERE a.\"concept:name\" = 'e1' AND b.\"concept:name\" = 'e2'");
    for (Map.Entry<String, String> twin : twins.entrySet()) {
      assertThat(Sql.lines(directory, twin.getKey()).stream().sorted())
          .as(twin.getKey())
          .isNotEmpty()
          .isEqualTo(Sql.lines(directory, twin.getValue()).stream().sorted().toList());
    }
  }

  @Test
  void labelsAndTypesItsColumns() throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY)) {
      ResultSetMetaData columns =
          connection
              .prepareStatement(
                  "select $e, $e / qty desc, $e / total, $e / timestamp, $e / code, $e / urgent, $e"
                      + " where $e isa event")
              .getMetaData();
      assertThat(Sql.labels(columns))
          .containsExactly(
              "$e", "$e / qty", "$e / total", "$e / timestamp", "$e / code", "$e / urgent", "$e_2");
      List<String> types = new ArrayList<>();
      for (int column = 1; column <= columns.getColumnCount(); column++) {
        types.add(columns.getColumnTypeName(column));
      }
      assertThat(types)
          .containsExactly(
              "VARCHAR", "BIGINT", "DOUBLE", "TIMESTAMP", "VARCHAR", "BOOLEAN", "VARCHAR");
      assertThat(Sql.labels(connection.prepareStatement("# all\n%_ // log").getMetaData()))
          .containsExactly("value");
    }
  }

  @Test
  void takesParametersAndIsATableForSql() throws SQLException {
    assertThat(
            ask(
                "select $t / name order by $t / total * ? where $t isa trace & $t / channel == ? &"
                    + " $t / total limit ?",
                -1,
                "phone",
                1))
        .isEqualTo("o2");
    assertThat(
            Sql.lines(
                Fixtures.TINY,
                "SELECT COUNT(*) FROM (select $a, $a' where $a isa log & $a' isa log & $a / year >"
                    + " ?) q WHERE \"$a'\" <> ?",
                2019,
                "log-3"))
        .containsExactly("2");
    assertThat(
            Sql.lines(
                Fixtures.TINY, "SELECT * FROM (for $l in log-1 return <a>it's ({$l / name}</a>) q"))
        .containsExactly("<a>it's (orders</a>");
  }

  @Test
  void keepsTheTextOfALogText() throws Exception {
    Files.writeString(
        directory.resolve("a b.xes"),
        Xes.log(
            Xes.trace(
                "t",
                Xes.event(
                    "&lt;/a>&lt;b x='{1}'/>",
                    Xes.attribute("int", "item", 1), Xes.attribute("int", "7", 2)))));
    assertThat(
            Sql.lines(
                directory,
                "for $e in // event return (<a>{$e / name}</a>, $e / key-item, $e / key-7, log-1 >>"
                    + " locators)"))
        .containsExactly("<a>&lt;/a&gt;&lt;b x=&apos;{1}&apos;/&gt;</a>|1|2|file:a%20b.xes");
    Sql.fails("22023", () -> Sql.lines(directory, "for $e in // event return <{$e / name}/>"));
    assertThat(
            Sql.fails("22023", () -> Sql.lines(directory, "return <{\"!DOCTYPE\"} a/>"))
                .getMessage())
        .contains("DOCTYPE is disallowed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
          // trace / chanel                              ¦ 42000 ¦ column 12: there is no topic 'chanel'; the nearest is channel
          resource-Anne                                  ¦ 42000 ¦ the nearest is resource-Ann
          fn:cont(1)                                     ¦ 42000 ¦ the nearest is fn:count
          fn:count(1, 2)                                 ¦ 42000 ¦ do not fit
          contains(whole:trace-1, ...)                   ¦ 42000 ¦ a blank behind the colon
          select $t where $t isa log & $t / name = "a"   ¦ 42601 ¦ column 42: = is a step here
          select $t where $t isa log and $t / name       ¦ 42601 ¦ write & for and
          select $_ where $_ isa log                     ¦ 42000 ¦ cannot be selected
          for $0 in 1 return 1                           ¦ 42000 ¦ choose another name
          %pragma speed tm:high 1                        ¦ 42000 ¦ the only pragma
          // log [ at most 0 $x in . satisfies $x ]      ¦ 42000 ¦ above 0
          return <a>no end tag                           ¦ 42601 ¦ ends too early
          return \""" %include other \"""                ¦ 0A000 ¦ directives
          1 + 2 < 4                                      ¦ 22018 ¦ column 3: + takes numbers
          performed-by(resource: "Ann", ...)             ¦ 22018 ¦ a player is a topic
          select 1 from 2                                ¦ 22018 ¦ from takes items
          (1, 2) ( $2 )                                  ¦ 22023 ¦ past the end
          1 mod 0                                        ¦ 22003 ¦ zero
          """)
  void namesThePlaceAndTheCause(String text, String state, String message) {
    assertThat(Sql.fails(state, () -> ask(text)).getMessage()).contains(message);
  }

  @Test
  void warnsOfPrecedenceAndRefusesOrStopsWhatIsHuge() throws SQLException {
    for (String deep :
        List.of(
            "{".repeat(5000) + 1 + "}".repeat(5000),
            "return " + "<a>".repeat(5000),
            "- ".repeat(5000) + 1,
            "1" + " + 1".repeat(5000),
            "log-1" + " >> types".repeat(5000),
            "if 1 then ".repeat(5000) + 1)) {
      Sql.fails("54000", () -> ask(deep));
    }
    try (Connection connection = Sql.connect(Fixtures.TINY);
        Statement statement = connection.createStatement()) {
      assertThat(Sql.warnings(connection, "return 1 - 5 < 4"))
          .singleElement()
          .asString()
          .contains("use parentheses");
      statement.setQueryTimeout(1);
      Sql.fails(
          "57014", () -> statement.executeQuery("select $a where not ($a, $b, $c, $d, $e)").next());
    }
  }
}
