package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples of the pattern language's specification, and each operator. */
class MatchTest {
  @TempDir static Path directory;

  @BeforeAll
  static void writeLog() throws IOException {
    Instant now = Instant.now();
    Files.writeString(
        directory.resolve("types.txt"),
        "# kinds\n"
            + "ItemAddedToCart = CartEvent\n"
            + "ItemLevelDiscountApplied = Discount, CartEvent\n\n"
            + "CartEvent = OrderEvent\n"
            + "OrderEvent = CartEvent\n");
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(
            Xes.trace(
                "t",
                Xes.event(
                    "ItemAddedToCart",
                    "<list key='tags'><string key='t' value='red'/><string key='t'"
                        + " value='new'/></list>",
                    Xes.attribute("date", "time:timestamp", now.minus(Duration.ofDays(3)))),
                Xes.event(
                    "ItemAddedToCart",
                    "<list key='tags'><values><string key='t' value='blue'/></values></list>",
                    Xes.attribute("date", "time:timestamp", now.minus(Duration.ofHours(3)))),
                Xes.event(
                    "ItemLevelDiscountApplied",
                    Xes.attribute("int", "applied_to", 1),
                    Xes.attribute("string", "status", "error"),
                    Xes.attribute("date", "time:timestamp", now.minusSeconds(60))),
                Xes.event(
                    "ItemLevelDiscountApplied",
                    Xes.attribute("int", "applied_to", 2),
                    Xes.attribute("string", "org:resource", "Ann"),
                    Xes.attribute("date", "time:timestamp", "2020-03-13")),
                exam("art", 3),
                exam("law", 5.5),
                exam("art", 1))));
  }

  private static String exam(String course, double score) {
    return Xes.event(
        "ExamGraded",
        Xes.attribute("string", "course", course),
        Xes.attribute("float", "score", score));
  }

  private static String matches(String pattern, Object... parameters) throws SQLException {
    try (Connection connection = Sql.connect(directory, "ontology=types.txt")) {
      return Node.at(2, Node.read(Sql.prepare(connection, pattern, parameters).executeQuery()))
          .stream()
          .map(
              match ->
                  match.children().stream()
                      .map(event -> event.values().get("event_index").toString())
                      .collect(Collectors.joining("", "(", ")")))
          .collect(Collectors.joining());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '$',
      textBlock =
          """
          MATCH ALL AS pageviews WHERE TYPE 'PageViewed'                                   | $$
          MATCH ANY WHERE type IS 'PageViewed'                                             | ()
          MATCH NONE WHERE TYPE 'PageViewed'                                               | ()
          MATCH NONE WHERE TYPE 'ExamGraded'                                               | $$
          MATCH FIRST IN ORDER BY score GROUPED BY course AS highest WHERE TYPE 'ExamGraded' | (7)(6)
          MATCH FIRST 2 IN DESCENDING ORDER BY score WHERE TYPE "ExamGraded"               | (65)
          MATCH LAST IN ASCENDING ORDER BY score WHERE score < 5.5                         | (5)
          MATCH EACH AS event WHERE TYPE 'OrderEvent'                                      | (1)(2)(3)(4)
          MATCH ALL WHERE TYPE 'Discount'                                                  | (34)
          MATCH EACH AS item WHERE TYPE 'ItemAddedToCart'; MATCH EACH AS discount WHERE TYPE 'Discount'; | (13)(14)(23)(24)
          MATCH EACH AS item WHERE TYPE 'ItemAddedToCart' MATCH EACH AS discount WHERE TYPE 'Discount' JOINING item WHERE applied_to = item.id | (13)(24)
          MATCH EACH AS item WHERE id <= 2 MATCH EACH WHERE TYPE 'Discount' JOINING item WHERE id > item.id | (134)(234)
          MATCH ALL WHERE time < (MAX time WHERE status = 'error')                         | (124)
          MATCH ALL WHERE time > 2 DAYS AGO AND time <= NOW                                | (23)
          MATCH ALL WHERE time >= 10 SECONDS AGO OR time = D2020-03-13                     | (4)
          MATCH ALL WHERE score >= 3 AND (course != 'art' OR id IS NOT 7)                  | (56)
          MATCH ALL WHERE type =~ /^Item.*t\\b/ OR resource =~ /[0-9]+/                     | (12)
          MATCH ALL WHERE tags INCLUDES 'red'                                              | (1)
          MATCH ALL WHERE tags DOES NOT INCLUDE 'red' AND id < 3                           | (2)
          MATCH ALL WHERE tags INTERSECTS ['blue', 'green']                                | (2)
          MATCH ALL WHERE tags DISJOINT ['blue'] AND id IN [1, 2]                          | (1)
          MATCH ALL WHERE tags = ['red', 'new'] OR tags = 'blue'                           | (1)
          MATCH ALL WHERE id NOT IN (applied_to WHERE TYPE 'Discount') AND id < 4          | (3)
          MATCH ALL WHERE 'new' IN (UNION tags WHERE id >= ^id)                            | (1)
          MATCH ALL WHERE score = (MIN score LAST 2 IN ORDER BY score WHERE score > 0)     | (5)
          MATCH ALL WHERE (SUM score WHERE course = ^course) = 4                           | (57)
          MATCH ALL WHERE (COUNT id WHERE id = (MAX id WHERE type = ^^type) AND id = ^id) = 1 | (247)
          MATCH ALL WHERE `org:resource` = resource                                        | (4)
          MATCH ALL WHERE time IS NULL                                                     | (567)
          """)
  void finds(String pattern, String expected) throws SQLException {
    assertThat(matches(pattern)).isEqualTo(expected);
  }

  @Test
  void takesParametersWhereverALiteralStands() throws SQLException {
    assertThat(
            matches(
                "MATCH FIRST ? WHERE TYPE ? AND id IN ? AND type =~ ? OR time > ? HOURS AGO",
                2,
                "ExamGraded",
                List.of(6, 7),
                "^E",
                1))
        .isEqualTo("(36)");
  }

  @Test
  void anAttributeOutranksTheBuiltInColumnOfItsName(@TempDir Path other) throws Exception {
    Files.writeString(
        other.resolve("a.xes"),
        Xes.log(
            Xes.trace(
                "t",
                Xes.event(
                    "a", Xes.attribute("string", "type", "own"), Xes.attribute("int", "id", 9)),
                Xes.event("b"))));
    assertThat(
            Sql.lines(
                other,
                "MATCH ALL AS m WHERE type = 'own' AND id = 9 AND TYPE 'a' OR type = 'b' AND id ="
                    + " 2"))
        .containsExactly("null|t|m|1|a|own|9", "null|t|m|2|b|null|null");
  }

  @Test
  void hasRowsOfFourScopes() throws SQLException {
    try (Connection connection = Sql.connect(Fixtures.TINY)) {
      ResultSet rows =
          connection
              .createStatement()
              .executeQuery("MATCH EACH AS a WHERE TYPE 'cancel' MATCH NONE WHERE TYPE 'pay'");
      assertThat(Sql.labels(rows.getMetaData()))
          .startsWith(
              "scope",
              "id",
              "parent_id",
              "log:concept:name",
              "trace:concept:name",
              "match_name",
              "event_index",
              "event:concept:name");
      assertThat(Sql.rows(rows).stream().map(row -> row.subList(0, 8).toString()))
          .containsExactly(
              "[log, 1, null, orders, null, null, null, null]",
              "[trace, 2, 1, null, o5, null, null, null]",
              "[match, 3, 2, null, null, null, null, null]",
              "[event, 4, 3, null, null, a, 2, cancel]");
    }
    assertThat(Sql.lines(Fixtures.TINY, "MATCH NONE"))
        .singleElement()
        .asString()
        .startsWith("orders|o4|null|null|");
  }
}
