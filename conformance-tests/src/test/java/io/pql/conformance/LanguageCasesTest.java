package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Each language gives the rows that a database, or a separate evaluator, gave. */
class LanguageCasesTest {
  @TempDir Path directory;

  @TestFactory
  Stream<DynamicTest> sql() throws IOException {
    return fixtures("sql", "auto");
  }

  @TestFactory
  Stream<DynamicTest> sqlOnSepsis() throws IOException {
    Path reference = Fixtures.thirdParty("pql.reference");
    return tests(
        Files.readAllLines(reference.resolveSibling("cases/sql.jsonl")).stream()
            .map(Json::parse)
            .filter(expected -> expected.get("source").asText().equals("sepsis")),
        reference,
        "auto");
  }

  @TestFactory
  Stream<DynamicTest> jpath() throws IOException {
    return fixtures("jpath", "jpath");
  }

  @TestFactory
  Stream<DynamicTest> qql() throws IOException {
    return fixtures("qql", "qql");
  }

  @TestFactory
  Stream<DynamicTest> tmql() throws IOException {
    return fixtures("tmql", "tmql");
  }

  private Stream<DynamicTest> fixtures(String name, String language) throws IOException {
    Path reference = Fixtures.RESOURCES.resolve("reference");
    return tests(
        Files.readAllLines(reference.resolve(name + ".jsonl")).stream().map(Json::parse),
        reference,
        language);
  }

  private Stream<DynamicTest> tests(Stream<JsonNode> cases, Path reference, String language) {
    return cases.map(
        expected ->
            DynamicTest.dynamicTest(
                expected.get("id").asText(),
                () -> {
                  try (Connection connection =
                      Sql.connect(
                          reference.resolve("sources").resolve(expected.get("source").asText()),
                          "timeZone=UTC",
                          "language=" + language,
                          "shape=" + expected.path("shape").asText("flat"),
                          "ontology="
                              + Files.writeString(
                                  directory.resolve("ontology.txt"),
                                  expected.path("ontology").asText()))) {
                    check(connection, expected);
                  }
                }));
  }

  private static void check(Connection connection, JsonNode expected) throws SQLException {
    String query = expected.get("query").asText();
    if (query.contains("JSON_")) {
      assertThat(Sql.fails("42", () -> Sql.rows(connection, query)).getMessage())
          .contains("REGEXP_EXTRACT");
      return;
    } else if (expected.has("error")) {
      Sql.fails(expected.get("error").asText(), () -> Sql.rows(connection, query));
      return;
    }
    ResultSet result = connection.prepareStatement(query).executeQuery();
    if (expected.has("labels")) {
      List<String> labels = new ArrayList<>();
      expected.get("labels").forEach(label -> labels.add(label.asText()));
      assertThat(Sql.labels(result.getMetaData())).as(query).isEqualTo(labels);
    }
    List<List<Object>> rows = new ArrayList<>(Sql.rows(result));
    assertThat(rows).as(query).hasSize(expected.get("rows").size());
    for (JsonNode wanted : expected.get("rows")) {
      List<Object> found =
          rows.stream()
              .limit(expected.path("ordered").asBoolean(true) ? 1 : rows.size())
              .filter(row -> matches(wanted, row))
              .findFirst()
              .orElseThrow(() -> new AssertionError(query + " lacks " + wanted + " in " + rows));
      rows.remove(found);
    }
  }

  private static boolean matches(JsonNode expected, List<Object> row) {
    return expected.size() == row.size()
        && IntStream.range(0, row.size())
            .allMatch(
                i ->
                    !(expected.get(i).isNumber() && row.get(i) instanceof String)
                        && Json.matches(
                            expected.get(i),
                            row.get(i) instanceof java.sql.Date date
                                ? date.toLocalDate().atStartOfDay(ZoneOffset.UTC).toInstant()
                                : row.get(i)));
  }
}
