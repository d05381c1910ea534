package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pql.engine.openxes.OpenXesBridge;
import io.pql.jdbc.XesExport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.deckfour.xes.model.XLog;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A result becomes a log again: as XES, and as OpenXES objects. */
class ExportTest {
  @TempDir Path directory;

  private static XesExport export(Connection connection, String query) throws SQLException {
    return connection.createStatement().executeQuery(query).unwrap(XesExport.class);
  }

  private static void assertSameRows(Path one, Path other) throws SQLException {
    try (Connection first = Sql.connect(one);
        Connection second = Sql.connect(other)) {
      ResultSet expected = first.createStatement().executeQuery("");
      List<String> labels = Sql.labels(expected.getMetaData());
      // A key without any value is not exported, and reads as null all the same.
      ResultSet actual = second.createStatement().executeQuery("");
      Set<String> present = Set.copyOf(Sql.labels(actual.getMetaData()));
      assertThat(labels).containsAll(present);
      while (expected.next()) {
        assertThat(actual.next()).isTrue();
        for (String label : labels) {
          if (!Objects.equals(
              expected.getObject(label),
              present.contains(label) ? actual.getObject(label) : null)) {
            throw new AssertionError(label + " differs in row " + expected.getRow());
          }
        }
      }
      assertThat(actual.next()).isFalse();
    }
  }

  private static List<Integer> digest(XLog log) {
    return OpenXes.components(log).stream()
        .map(component -> OpenXes.describe(component).hashCode())
        .toList();
  }

  @ParameterizedTest
  @MethodSource("io.pql.conformance.XesFormsTest#readableForms")
  void everyFormSurvivesARoundTrip(Path form) throws SQLException {
    try (Connection connection = Sql.connect(form)) {
      export(connection, "select *").writeTo(directory);
    }
    assertSameRows(form, directory);
  }

  @TestFactory
  Stream<DynamicTest> realLogsSurviveARoundTrip() throws IOException {
    return Fixtures.logsIn(Fixtures.thirdParty("pql.logs")).stream()
        .map(
            log ->
                DynamicTest.dynamicTest(
                    log.getFileName().toString(),
                    () -> {
                      Path copy = directory.resolve("copy.xes");
                      try (Connection connection = Sql.connect(log)) {
                        export(connection, "select *").writeTo(copy);
                      }
                      assertSameRows(log, copy);
                      XLog read = OpenXes.read(copy);
                      // OpenXES reads bupaR's NA as false and a time without offset as local; the
                      // export has neither.
                      if (!Set.of("bupar_example_log_3.xes", "pm4py_roadtraffic50traces.xes")
                          .contains(log.getFileName().toString())) {
                        XLog original = OpenXes.read(log);
                        assertThat(digest(read).equals(digest(original)))
                            .as("OpenXES reads the same from both")
                            .isTrue();
                        assertThat(read.getClassifiers()).isEqualTo(original.getClassifiers());
                        assertThat(read.getExtensions()).isEqualTo(original.getExtensions());
                      }
                      assertThat(read).isNotEmpty();
                    }));
  }

  @Test
  void keepsPrefixesNestingAndOnlyTheClassifiersThatStillApply() throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Connection claims = Sql.connect(Fixtures.TINY.resolve("b-claims.xes"));
        Connection nested = Sql.connect(Fixtures.FORMS.resolve("nested-attributes"))) {
      export(claims, "select e:name, e:resource, e:total * 2 as \"<twice>\" limit t:1, e:1")
          .writeTo(out);
      assertThat(out.toString(UTF_8))
          .contains(
              "prefix=\"staff\"",
              "name=\"Activity and Resource\"",
              "<string key=\"staff:resource\" value=\"Eve\"/>",
              "<float key=\"&lt;twice&gt;\" value=\"2.0\"/>")
          .doesNotContain("name=\"step\"");
      export(nested, "select [e:check]").writeTo(out);
      assertThat(out.toString(UTF_8))
          .containsSubsequence(
              "key=\"check\" value=\"brakes\">",
              "key=\"score\" value=\"4\">",
              "1999-01-01",
              "</int>",
              "</string>");
    }
  }

  @Test
  void severalLogsNeverShareADocumentAndNoSourceIsOverwritten() throws Exception {
    Path source = Fixtures.copy(Fixtures.TINY, directory.resolve("source"));
    try (Connection connection = Sql.connect(source)) {
      XesExport all = export(connection, "");
      assertThat(all.logCount()).isEqualTo(3);
      Sql.fails("22023", () -> all.writeTo(OutputStream.nullOutputStream()));
      Sql.fails("22023", () -> all.writeTo(directory.resolve("all.xes")));
      Sql.fails("22023", () -> export(connection, "limit t:1").writeTo(source));
      Sql.fails("22023", () -> export(connection, "SELECT 1"));
      assertThat(all.writeTo(directory.resolve("all.zip"))).hasSize(1);
      export(connection, "limit l:1").writeTo(directory.resolve("first.xes.gz"));
    }
    assertThat(Fixtures.names(directory)).containsExactly("all.zip", "first.xes.gz", "source");
    assertSameRows(Fixtures.TINY, source);
    assertSameRows(Fixtures.TINY, directory.resolve("all.zip"));
    assertThat(OpenXes.read(directory.resolve("first.xes.gz"))).hasSize(6);
  }

  @Test
  void theBridgeQueriesObjectsInMemory() {
    for (Path file :
        List.of(
            Fixtures.TINY.resolve("a-orders.xes"),
            Fixtures.FORMS.resolve("nested-attributes/shop.xes"),
            Fixtures.FORMS.resolve("list-forms/shop.xes"))) {
      XLog log = OpenXes.read(file);
      XLog copy = OpenXesBridge.query("", List.of(log)).get(0);
      assertThat(OpenXes.components(copy).stream().map(OpenXes::describe).toList())
          .isEqualTo(OpenXes.components(log).stream().map(OpenXes::describe).toList());
      assertThat(copy.getClassifiers()).isEqualTo(log.getClassifiers());
      assertThat(copy.getExtensions()).isEqualTo(log.getExtensions());
    }
    List<XLog> logs = List.of(OpenXes.read(Fixtures.TINY.resolve("a-orders.xes")));
    XLog shipped =
        OpenXesBridge.query(
                "select t:name, e:c:activity where ^e:name = ? limit e:?", logs, "ship", 1)
            .get(0);
    assertThat(
            shipped.stream()
                .map(
                    trace ->
                        trace.getAttributes().get("concept:name")
                            + " "
                            + trace.get(0).getAttributes()))
        .containsExactly("o1 {concept:name=register}", "o3 {concept:name=register}");
    assertThatThrownBy(() -> OpenXesBridge.query("select e:nmae", logs))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("line 1, column 8");
  }

  @Test
  void writesOnlyWhatXesAllows() throws Exception {
    Files.writeString(
        directory.resolve("a.xes"),
        Xes.log(
            Xes.trace(
                "t",
                Xes.event(
                    "a",
                    Xes.attribute("date", "time:timestamp", "12020-01-02T03:04:05Z"),
                    "<int key='box' value=''><int key='lost' value=''/><int key='kept'"
                        + " value='1'/></int>"))));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Connection connection = Sql.connect(directory)) {
      export(connection, "").writeTo(out);
    }
    assertThat(out.toString(UTF_8))
        .contains(
            "value=\"12020-01-02T03:04:05.000Z\"",
            "<container key=\"box\">",
            "<int key=\"kept\" value=\"1\"/>")
        .doesNotContain("lost");
  }

  @Test
  void writesRareKeysInTheirPlaceAndStopsWhenCancelled() throws Exception {
    Path log =
        Xes.write(
            directory.resolve("a.xes"),
            3000,
            i ->
                Xes.trace(
                    "t" + i,
                    Xes.event(
                        "a",
                        Xes.attribute("int", "k" + i % 1500, i),
                        Xes.attribute("int", "z", i))));
    try (Connection connection = Sql.connect(log)) {
      connection.setAutoCommit(false);
      Sql.update(connection, "delete trace limit t:1");
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      export(connection, "order by t:name desc").writeTo(out);
      String text = out.toString(UTF_8).replaceAll("\\s*\n\\s*", "");
      for (int i = 1; i < 3000; i++) {
        String rare = Xes.attribute("int", "k" + i % 1500, i);
        String common = Xes.attribute("int", "z", i);
        assertThat(text)
            .contains(
                Xes.trace("t" + i, Xes.event("a", i == 1500 ? rare + common : common + rare)));
      }

      ResultSet rows = connection.createStatement().executeQuery("");
      Statement statement = rows.getStatement();
      ByteArrayOutputStream cancelling =
          new ByteArrayOutputStream() {
            @Override
            public void write(byte[] bytes, int offset, int length) {
              super.write(bytes, offset, length);
              assertThatCode(statement::cancel).doesNotThrowAnyException();
            }
          };
      Sql.fails("57014", () -> rows.unwrap(XesExport.class).writeTo(cancelling));
      assertThat(cancelling.size()).isLessThan(out.size() / 2);
    }
  }
}
