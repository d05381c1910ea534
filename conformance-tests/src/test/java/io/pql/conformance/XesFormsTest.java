package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pql.jdbc.XesExport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each folder of xes-forms gives what its expected.json says, from the text and from the cache. */
class XesFormsTest {
  private static final List<String> SCOPES = List.of("log", "trace", "event");

  /** Forms that require no warning, and get one because a value is read as null. */
  private static final Set<String> ALSO_WARN =
      Set.of("export-valueless", "unconvertible-standard-value");

  static List<Path> forms() throws IOException {
    return Fixtures.list(Fixtures.FORMS).stream().filter(Files::isDirectory).toList();
  }

  static JsonNode expected(Path form) throws IOException {
    return Json.parse(Files.readString(form.resolve("expected.json")));
  }

  static List<Path> readableForms() throws IOException {
    List<Path> readable = new ArrayList<>();
    for (Path form : forms()) {
      if (!expected(form).has("error")) {
        readable.add(form);
      }
    }
    return readable;
  }

  @Test
  void allFormsAreThere() throws IOException {
    assertThat(forms()).hasSize(32);
  }

  @ParameterizedTest
  @MethodSource("forms")
  void inMemory(Path form) throws Exception {
    check(form, "cacheDir=none");
  }

  @ParameterizedTest
  @MethodSource("forms")
  void cached(Path form, @TempDir Path cache) throws Exception {
    check(form, "cacheDir=" + cache);
  }

  private static void check(Path form, String cache) throws IOException, SQLException {
    JsonNode expected = expected(form);
    try (Connection connection = Sql.connect(form, "emptyScopes=keep", cache)) {
      if (expected.has("error")) {
        assertThat(Sql.fails("22", () -> Sql.rows(connection, "")).getMessage())
            .contains(expected.get("error").asText())
            .startsWith(Fixtures.logsIn(form).get(0).getFileName().toString());
        return;
      }
      List<Node> logs = Node.read(connection, "");
      for (int depth = 0; depth < SCOPES.size(); depth++) {
        assertThat(Node.at(depth, logs)).hasSize(expected.get(SCOPES.get(depth) + "s").asInt());
      }
      assertThat(Sql.warnings(connection, "").isEmpty())
          .isEqualTo(
              !expected.path("warning").asBoolean()
                  && !ALSO_WARN.contains(form.getFileName().toString()));
      if (expected.has("query")) {
        checkQuery(form, cache, expected.get("query"));
      }
      if (expected.path("export").asBoolean()) {
        checkExport(connection);
      }
      for (JsonNode check : expected.path("checks")) {
        checkValue(connection, check, "[%s:%s]");
      }
      for (JsonNode check : expected.path("standard")) {
        checkValue(connection, check, "%s:%s");
      }
      for (JsonNode classifier : expected.path("classifiers")) {
        String scope = classifier.get("scope").asText();
        List<String> labels =
            Sql.labels(
                connection
                    .prepareStatement(
                        "select [" + scope + ":c:" + classifier.get("name").asText() + "]")
                    .getMetaData());
        assertThat(labels.subList(3, labels.size()))
            .isEqualTo(
                classifier
                    .get("keys")
                    .valueStream()
                    .map(key -> scope + ":" + key.asText())
                    .toList());
      }
    }
  }

  private static void checkQuery(Path form, String cache, JsonNode query) throws SQLException {
    try (Connection connection = Sql.connect(form, "shape=flat", cache)) {
      assertThat(Sql.rows(connection, query.get("statement").asText()).toString().replace(" ", ""))
          .isEqualTo(query.get("rows").toString());
    }
  }

  private static void checkExport(Connection connection) throws IOException, SQLException {
    Path file = Fixtures.scratch().resolve("export.xes");
    connection.createStatement().executeQuery("").unwrap(XesExport.class).writeTo(file);
    assertThat(Files.readAllLines(file))
        .filteredOn(line -> line.matches("\\s*<(string|date|int|float|boolean|id) .*"))
        .isNotEmpty()
        .allMatch(line -> line.contains(" value=\""));
    try (Connection exported = Sql.connect(file)) {
      assertThat(Sql.warnings(exported, "")).isEmpty();
    }
  }

  private static void checkValue(Connection connection, JsonNode check, String spelling)
      throws SQLException {
    String scope = SCOPES.stream().filter(check::has).findFirst().orElseThrow();
    List<Node> logs =
        Node.read(
            connection, "select " + spelling.formatted(scope, check.get("key").asText()) + " as v");
    Object actual =
        Node.at(SCOPES.indexOf(scope), logs).get(check.get(scope).asInt() - 1).values().get("v");
    assertThat(Json.matches(check.get("value"), actual))
        .withFailMessage("%s, but got %s", check, actual)
        .isTrue();
  }
}
