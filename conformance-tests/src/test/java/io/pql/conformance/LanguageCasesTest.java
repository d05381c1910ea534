package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Date;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** SQL gives the rows that PostgreSQL or DuckDB gave on copies of the tables. */
class SqlCasesTest {
  @TestFactory
  Stream<DynamicTest> onTheTinyLogs() throws IOException {
    return cases(Fixtures.RESOURCES.resolve("reference/sql.jsonl"), "tiny", Fixtures.TINY);
  }

  @TestFactory
  Stream<DynamicTest> onSepsis() throws IOException {
    Path reference = Fixtures.thirdParty("pql.reference");
    return cases(
        reference.resolveSibling("cases/sql.jsonl"), "sepsis", reference.resolve("sources/sepsis"));
  }

  private static Stream<DynamicTest> cases(Path file, String name, Path source) throws IOException {
    return Files.readAllLines(file).stream()
        .map(Json::parse)
        .filter(expected -> expected.get("source").asText().equals(name))
        .map(
            expected ->
                DynamicTest.dynamicTest(
                    expected.get("id").asText(), () -> check(source, expected)));
  }

  private static void check(Path source, JsonNode expected) throws SQLException {
    String query = expected.get("query").asText();
    try (Connection connection = Sql.connect(source, "timeZone=UTC")) {
      if (query.contains("JSON_")) {
        assertThat(Sql.fails("42", () -> Sql.rows(connection, query)).getMessage())
            .contains("REGEXP_EXTRACT");
        return;
      }
      List<List<Object>> rows = new ArrayList<>(Sql.rows(connection, query));
      assertThat(rows).as(query).hasSize(expected.get("rows").size());
      for (JsonNode wanted : expected.get("rows")) {
        List<Object> found =
            rows.stream()
                .limit(expected.get("ordered").asBoolean() ? 1 : rows.size())
                .filter(row -> matches(wanted, row))
                .findFirst()
                .orElseThrow(() -> new AssertionError(query + " lacks " + wanted + " in " + rows));
        rows.remove(found);
      }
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
                            row.get(i) instanceof Date date
                                ? date.toLocalDate().atStartOfDay(ZoneOffset.UTC).toInstant()
                                : row.get(i)));
  }
}
