package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are the specification's, or those of the same question in SQL. */
class QqlTest {
  @TempDir static Path large;

  /** Enough events for several batches and splits, with names that differ only in case. */
  @BeforeAll
  static void writeLogs() throws IOException {
    Random random = new Random(20);
    for (String file : List.of("a.xes", "b.xes")) {
      Xes.write(
          large.resolve(file),
          9000,
          trace ->
              Xes.trace(
                  "t" + trace,
                  Xes.attribute("int", "size", random.nextInt(5) == 0 ? null : random.nextInt(9))
                      + IntStream.range(0, random.nextInt(9))
                          .mapToObj(
                              i ->
                                  Xes.event(
                                      "e" + random.nextInt(5),
                                      Xes.attribute(
                                          "string",
                                          "org:resource",
                                          List.of("ann", "Ann", "bo", "Cy").get(random.nextInt(4))),
                                      Xes.attribute(
                                          "int",
                                          "n",
                                          random.nextInt(20) == 0 ? null : random.nextInt(9))))
                          .collect(Collectors.joining())));
    }
  }

  private static String ask(String text, Object... parameters) throws SQLException {
    return String.join(";", Sql.lines(Fixtures.TINY, text, parameters));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
              Trace { TraceId; Events { EventId } } ¦ SELECT t.trace_id, event_id FROM traces t LEFT JOIN events e USING (trace_id) ORDER BY 1, 2
              Log { Traces { Events { EventId; where { n = 1; not empty } } } } ¦ SELECT event_id FROM events WHERE n = 1 ORDER BY 1
              Trace { TraceId; Events { EventId; orderby n desc; offset 1; limit 2 } orderby size } ¦ SELECT t.trace_id, event_id FROM traces t LEFT JOIN (SELECT *, ROW_NUMBER() OVER (PARTITION BY trace_id ORDER BY n DESC NULLS FIRST, event_id) AS r FROM events) e ON e.trace_id = t.trace_id AND r IN (2, 3) ORDER BY size NULLS LAST, 1, r
              Trace { Events.n.Sum; Events { where n > predecessor.size }.Count } ¦ SELECT CASE WHEN COUNT(n) = COUNT(*) THEN SUM(n) END, COUNT(*) FILTER (WHERE n > size) FROM traces t LEFT JOIN events e USING (trace_id) GROUP BY t.trace_id ORDER BY t.trace_id
              Event { A := Next.n - n; B := Previous.Previous.Name } ¦ SELECT LEAD(n) OVER w - n, LAG("concept:name", 2) OVER w FROM events WINDOW w AS (PARTITION BY trace_id ORDER BY event_id) ORDER BY event_id
              group Event { by Resource; Resource; Count; EventId.Last } ¦ SELECT MIN_BY("org:resource", event_id), COUNT(*), MAX(event_id) FROM events GROUP BY LOWER("org:resource") ORDER BY LOWER("org:resource")
              group Event { by n; objects { EventId; orderby EventId desc; limit 2 } } ¦ SELECT n, event_id FROM events QUALIFY ROW_NUMBER() OVER (PARTITION BY n ORDER BY event_id DESC) <= 2 ORDER BY n NULLS LAST, 2 DESC
              Trace { TraceId; where ['e1', 'E2'] in Events.Name } ¦ SELECT trace_id FROM events WHERE "concept:name" IN ('e1', 'e2') GROUP BY 1 HAVING COUNT(DISTINCT "concept:name") = 2 ORDER BY 1
              Event { EventId; where n in Log.Events { where TraceId < 3 }.n } ¦ SELECT event_id FROM events e WHERE n IN (SELECT n FROM events f WHERE f.log_id = e.log_id AND trace_id < 3) ORDER BY 1
          Log { var S := Traces.size - [1, 2]; Events { EventId; where n in S } } ¦ SELECT event_id FROM events WHERE n NOT IN (1, 2) ORDER BY 1
          Trace { distinct; S := [size] } ¦ SELECT '[' || COALESCE(CAST(size AS VARCHAR), 'null') || ']' FROM traces GROUP BY size ORDER BY MIN(trace_id)
          Trace { TraceId; where size in Events.n } ¦ SELECT DISTINCT trace_id FROM traces JOIN events USING (trace_id) WHERE size = n ORDER BY 1
              Trace { A := Events[2].n; B := Events.Last.Name; C := (Events.Resource + []).Count } ¦ SELECT MAX(n) FILTER (WHERE event_index = 3), MAX_BY(e."concept:name", event_id), COUNT(DISTINCT LOWER("org:resource")) FROM traces t LEFT JOIN events e USING (trace_id) GROUP BY t.trace_id ORDER BY t.trace_id
              Event { EventId; distinct { Name; Trace.size } orderby EventId desc } ¦ SELECT MAX(event_id) FROM event_log GROUP BY "concept:name", "case:size" ORDER BY 1 DESC
              Activity { Events.Count; Outgoing.Frequency.Sum } ¦ SELECT event_count, SUM(frequency) FROM activities a JOIN directly_follows d ON a.log_id = d.log_id AND activity = from_activity GROUP BY a.log_id, activity, event_count ORDER BY a.log_id, activity
          """)
  void agreesWithSql(String qql, String sql) throws SQLException {
    assertThat(Sql.lines(large, qql)).isNotEmpty().isEqualTo(Sql.lines(large, sql));
  }

  /** The specification's examples of values. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
              'This string contains ''single quotes'''                ¦ This string contains 'single quotes'
              "contains \\"double quotes\\" \\u2014"                  ¦ contains "double quotes" —
              @"for {Name} with ""quotes"" and <<reserved {{x}}>>"    ¦ for orders with "quotes" and <reserved {x}>
              "in \\<angle ?? brackets\\> \\{curly\\}"                ¦ in <angle ?? brackets> {curly}
              "Group: <\\{{Name}\\}??\\<EMPTY\\>> <\\{{null}\\}??\\<EMPTY\\>>" ¦ Group: {orders} <EMPTY>
              "{Traces \\{ where \\{ Total > 100 \\} \\}.Count}"      ¦ 1
              "Foo: {Text('{}<>?:\\"')}"                              ¦ Foo: {}<>?:"
              "<{'Mann'}, {''}: {'Encodo'} (Message)>"                ¦ Mann: Encodo (Message)
              "<{''}, {'Thomas'}: {''} (Message)>"                    ¦ Thomas (Message)
              "<{''}, {''}: {'Encodo'} (Message)>"                    ¦ Encodo (Message)
              "<{''}, {''}.??<{'Encodo'}??Nothing defined!>>"         ¦ Encodo
              "<{''}, {''}.??<{''}??Nothing defined!>>"               ¦ Nothing defined!
              TimeSpan('9.00:00').Days                                ¦ 9
              TimeSpan('08:30:00').Minutes                            ¦ 510
              TimeSpan('30:00').Minutes + TimeSpan('3600').Hours      ¦ 31
              TimeSpan('2 years, 3 months').Days                      ¦ 820
              TimeSpan('5 weeks, 2 days, 12 hours')                   ¦ 3240000.0
              Date('2011-12-10 23:00:00') - Date('2011-12-10')        ¦ 82800.0
              Text(Time('23:00:00Z+02') + TimeSpan('4 hours, 90 minutes')) ¦ 02:30:00
              1234.567 formattedas 'E2' + ' ' + 0.1234 formattedas 'P1' + ' ' + 255 formattedas 'X4' ¦ 1.23E+003 12.3 % 00FF
              Format(-1234567.5, '#,0.0# kg')                         ¦ -1,234,567.5 kg
              "{Date('2020-03-05 17:08:09'):D} {Date('2020-03-05 17:08:09'):h\\:mm}" ¦ Thursday, 05 March 2020 5:08
              'Encodo Systems AG' matches '"Encodo Systems" ag' and not 'Encodo AG' matches '"Encodo Systems"' ¦ true
              'Marcos' matchesregex 'M.{3,3}os?' and 'john' in ['A', ['John']] and 'b' cs_> 'C' ¦ true
              null * 1.1 ?? 0 + 5 * 1.2                               ¦ 6.000000000000
              Pos('İİİx', 'X') + Pos('ΟΔΟΣΑ', 'οδος')                 ¦ 3
          Traces.Events.Count.Max + Traces.Events.Count.Count     ¦ 10
          """)
  void computesAsSpecified(String expression, String expected) throws SQLException {
    assertThat(ask("Log { X := " + expression + "; limit 1 }")).isEqualTo(expected);
  }

  /** The forms that the specification calls equivalent, on our model. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
          Trace; ¦ xes.Trace { select { default; } };
          Trace { default; Events } ¦ Trace { select { default; Events { } } }
          Trace { default - [Total, vip] + EventCount } ¦ Trace { default - [Total, vip]; EventCount }
          Trace { where Name contains 'c'; where vip } ¦ Trace { where { Name contains 'c' and vip } }
          Trace { Name; orderby { Name } Total; orderby { Total priority 1 } } ¦ Trace { Name; Total; orderby { Total; Name } }
          Trace { orderby Total; Name; vip } ¦ Trace { select Name; select vip; orderby Total }
          Trace { Events; limit 10; orderby [channel, Name]; select Name; orderby Total pos 0; where N < 4; offset 2; var N := Events.Count; select [N, Total] } ¦ Trace { var { N := Events.Count } select { Events; Name; N; Total } where N < 4 orderby { Total; channel; Name } offset 2; limit 10 }
          Trace { distinct { channel; vip } channel; vip; Total; orderby { channel; vip } } ¦ group Trace { groupby { channel; vip } select { channel; vip; Total.First } }
          Log { Traces { L := predecessor.Name } } ¦ Log { var M := current; Traces { L := M.Name } }
          Trace { Name; where Events not empty } ¦ Trace { Name; where Events.Any }
          Event { where Name like 'p*' } ¦ Event { where Name beginswith "P" }
          Event { where 'late' matches default - [Name] } ¦ Event { where note contains 'late' }
          group Event { by Role; objects group { by Resource; objects { Name } } } ¦ group Event { groupby Role; group objects { groupby Resource; selectObjects { Name } } }
          """)
  void readsEquivalentFormsAlike(String one, String other) throws SQLException {
    assertThat(ask(one)).isNotEmpty().isEqualTo(ask(other));
  }

  @Test
  void nestsJson() throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY, "shape=json")) {
      assertThat(
              Sql.lines(
                  connection,
                  "Trace { Name; Log { Name } Events { Timestamp; Next { Name } } Steps :="
                      + " Events.Name; where TraceId in [4, 5] }"))
          .containsExactly(
              "{\"Name\": \"o4\", \"Log\": {\"Name\": \"orders\"}, \"Events\": [], \"Steps\": []}",
              "{\"Name\": \"o5\", \"Log\": {\"Name\": \"orders\"}, \"Events\": [{\"Timestamp\":"
                  + " \"2020-02-29T12:00:00.000Z\", \"Next\": {\"Name\": \"cancel\"}},"
                  + " {\"Timestamp\": null, \"Next\": null}], \"Steps\": [\"register\","
                  + " \"cancel\"]}");
      assertThat(Sql.labels(connection.prepareStatement("Log").getMetaData()))
          .containsExactly("json");
      assertThat(Sql.lines(connection, "select l:name limit l:1"))
          .containsExactly("log|1|null|orders");
    }
  }

  @Test
  void takesParametersAndIsATableForSql() throws SQLException {
    assertThat(
            ask(
                "Trace { Name; N := \"{? + 1}\"; where Total > ? and channel in [?, 'shop']; offset"
                    + " ?; limit ? }",
                1,
                new BigDecimal("99.5"),
                "WEB",
                1,
                1))
        .isEqualTo("o4|2");
    assertThat(
            ask(
                "SELECT COUNT(\"Events.Name\") FROM (Trace { Name; Events { Name; where Name = ? }"
                    + " }) q WHERE \"Name\" LIKE ?",
                "pay",
                "o%"))
        .isEqualTo("4");
    assertThat(ask("SELECT (log) FROM (SELECT 1 AS log) x")).isEqualTo("1");
  }

  @Test
  void warnsOnlyWhereANullHasMadeAnAggregateNull() throws SQLException {
    try (Connection connection = Sql.flat(Fixtures.TINY)) {
      assertThat(Sql.warnings(connection, "Trace { Events.Total.Sum }"))
          .singleElement()
          .asString()
          .contains("column 22: Sum is null", "where not isnull");
      assertThat(Sql.warnings(connection, "Trace { Events { where not isnull Total }.Total.Sum }"))
          .isEmpty();
      assertThat(Sql.warnings(connection, "Trace { where isnull Events }"))
          .singleElement()
          .asString()
          .contains(".Empty");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
          Trace { Events.Nmae }            ¦ column 16: an object of Event has no property 'Nmae'; the nearest name is Name
          Trace { X := "a {Totl}" }        ¦ column 18: Trace has no property 'Totl'; the nearest name is Total
          Trace { X := Rond(1) }           ¦ the nearest name is Round
          b_clams.Trace                    ¦ the nearest is b_claims
          Trace { Name Total }             ¦ column 14: unexpected 'Total'
          Trace { 1 + 2 }                  ¦ give it one
          Trace { Name := 1; default }     ¦ two different items
          Trace { A := B; B := A }         ¦ in terms of itself
          Trace { Events := Events }       ¦ is a relation
          Trace { X := Total formattedas 'Q' } ¦ no format
          Trace { where Events.Name < 'a' } ¦ no order
          Trace { limit -1 }               ¦ not negative
          Trace { where empty }            ¦ block of a relation
          group Trace { by channel; Events.Count.Sum.First } ¦ reduced already
          Event { Group }                  ¦ @Group
          """)
  void namesThePlaceAndTheCause(String text, String message) {
    assertThat(Sql.fails("42", () -> ask(text)).getMessage()).contains(message);
  }

  @Test
  void refusesWhatIsTooLargeAndCanBeCancelled() throws SQLException {
    for (String deep :
        List.of(
            "Trace { Log {".repeat(3000),
            "Log { X := " + "-".repeat(5000) + "1 }",
            "Log { X := 1" + " + 1".repeat(5000) + " }",
            "Log { X := \"" + "<".repeat(5000) + "\" }",
            "Event { X := current" + ".Next".repeat(400) + ".Name }")) {
      Sql.fails("54000", () -> ask(deep));
    }
    try (Connection connection = Sql.flat(large);
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(1);
      Sql.fails(
          "57014",
          () ->
              Sql.rows(
                  statement.executeQuery(
                      "Event { Log.Events { where EventId + predecessor.EventId < 0 }.Count }")));
    }
  }
}
