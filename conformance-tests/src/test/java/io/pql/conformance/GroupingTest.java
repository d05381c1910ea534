package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a group shows of its members. */
class GroupingTest {
  @TempDir Path directory;

  private static String event(String name, String resource) {
    return Xes.event(name, Xes.attribute("string", "org:resource", resource));
  }

  @Test
  void anAttributeThatMembersDifferInIsNullWithAWarning() throws Exception {
    String events = event("a", "Ann") + event("b", "Ann") + event("c", "Bob");
    Files.writeString(
        directory.resolve("a.xes"), Xes.log(Xes.trace("1", events), Xes.trace("2", events)));
    String grouped = " group by ^e:name, e:resource";
    try (Connection connection = Sql.flat(directory)) {
      String query = "select e:name, upper(e:name), e:resource, count(e:name)" + grouped;
      assertThat(Sql.lines(connection, query)).containsExactly("null|null|Ann|4|4", "c|C|Bob|2|2");
      assertThat(Sql.warnings(connection, query))
          .singleElement()
          .asString()
          .contains("event:concept:name", "differ");

      String sorted = "select e:resource" + grouped + " order by e:name";
      assertThat(Sql.lines(connection, sorted)).containsExactly("Bob|2", "Ann|4");
      assertThat(Sql.warnings(connection, sorted)).hasSize(1);

      String agreeing = "select e:name where e:name != 'a'" + grouped;
      assertThat(Sql.lines(connection, agreeing)).containsExactly("b|2", "c|2");
      assertThat(Sql.warnings(connection, agreeing)).isEmpty();
    }
  }

  @Test
  void aKeyHoistedTwiceDoesNotAlignTraces() throws Exception {
    String euro = Xes.attribute("string", "cost:currency", "EUR");
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(
            Xes.trace("1", euro, Xes.event("a"), Xes.event("c")),
            Xes.trace("2", euro, Xes.event("b"))));
    try (Connection connection = Sql.flat(directory)) {
      String query = "select t:currency, e:name group by ^^e:name, t:currency";
      assertThat(Sql.lines(connection, query)).containsExactly("EUR|null|2", "EUR|c|1");
      assertThat(Sql.warnings(connection, query)).hasSize(1);
    }
  }

  @Test
  void eachLogDecidesByItsOwnClassifierWhetherEventsMergeByPosition() throws Exception {
    String trace = Xes.trace("1", event("a", "Ann"), event("b", "Ann"), event("a", "Ann"));
    String query = "select e:name group by ^e:c:act, e:name";
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log("<classifier name='act' keys='concept:name'/>", trace, trace));
    assertThat(Sql.lines(directory, query)).containsExactly("a|2", "b|2", "a|2");
    Files.writeString(
        directory.resolve("b.xes"),
        Xes.log("<classifier name='act' keys='org:resource'/>", trace, trace));
    assertThat(Sql.lines(directory, query)).containsExactly("a|2", "b|2", "a|2", "a|4", "b|2");
  }
}
