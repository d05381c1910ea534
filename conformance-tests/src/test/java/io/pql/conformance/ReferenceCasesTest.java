package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Compares the driver's answers with recorded ones. */
class ReferenceCasesTest {
  private static final List<String> SCOPES = List.of("log", "trace", "event");
  private static final Set<String> STANDARD_KEYS =
      Set.of(
          "concept:name",
          "time:timestamp",
          "xes:version",
          "xes:features",
          "lifecycle:state",
          "concept:instance",
          "cost:total",
          "cost:currency",
          "identity:id");

  @TestFactory
  Stream<DynamicTest> casesOnInventedLogs() throws IOException {
    return cases(Fixtures.RESOURCES.resolve("reference"), true);
  }

  @TestFactory
  Stream<DynamicTest> casesOnThirdPartyLogs() throws IOException {
    return cases(Fixtures.thirdParty("pql.reference"), false);
  }

  private static Stream<DynamicTest> cases(Path folder, boolean tiny) throws IOException {
    return Files.readAllLines(folder.resolve("cases.jsonl")).stream()
        .map(Json::parse)
        .filter(example -> example.get("source").asText().equals("tiny") == tiny)
        .map(
            example ->
                DynamicTest.dynamicTest(
                    example.get("id").asText(),
                    () ->
                        check(
                            example,
                            folder.resolve("sources").resolve(example.get("source").asText()))));
  }

  private static void check(JsonNode example, Path original) throws IOException, SQLException {
    String query = example.get("query").asText();
    Path source = query.contains("delete") ? Fixtures.copy(original, Fixtures.scratch()) : original;
    try (Connection connection = Sql.connect(source, "emptyScopes=keep", "safeDelete=false");
        Statement statement = connection.createStatement()) {
      if (example.has("error")) {
        Sql.fails("42", () -> statement.execute(query));
        return;
      }
      boolean deletes = example.has("remaining");
      if (deletes) {
        statement.executeUpdate(query);
      }
      List<String> starred = Sql.labels(statement.executeQuery("limit l:0").getMetaData());
      ResultSet result =
          statement.executeQuery(deletes ? "select l:name, t:name, e:name, e:timestamp" : query);
      Map<String, String> keys = keys(Sql.labels(result.getMetaData()), starred, example);
      List<Node> actual = Node.read(result);
      JsonNode expected = example.get(deletes ? "remaining" : "logs");
      assertThat(new Comparison(keys, example.path("ordered")).same(expected, actual, 0))
          .withFailMessage(() -> query + "\nexpected " + expected + "\nbut got " + actual)
          .isTrue();
    }
  }

  /** For each label, the scope and the key that the recorded answer has for that column. */
  private static Map<String, String> keys(
      List<String> labels, List<String> starred, JsonNode example) {
    Iterator<JsonNode> expressions = example.path("expressions").iterator();
    Map<String, String> keys = new HashMap<>();
    for (String label :
        labels.subList(3, labels.size() - (labels.contains("group_size") ? 1 : 0))) {
      String plain = label.replaceFirst("_2$", "");
      String key = plain.substring(plain.indexOf(':') + 1);
      if (starred.contains(plain)
          || (SCOPES.contains(plain.split(":")[0])
              && (STANDARD_KEYS.contains(key)
                  || example.get("query").asText().contains(":" + key + "]")))) {
        keys.put(label, plain);
      } else {
        JsonNode expression = expressions.next();
        keys.put(label, expression.get("scope").asText() + ":" + expression.get("name").asText());
      }
    }
    assertThat(expressions).as("expressions without a column").isExhausted();
    return keys;
  }

  private record Comparison(Map<String, String> keys, JsonNode ordered) {
    boolean same(JsonNode expected, List<Node> actual, int depth) {
      List<Node> left = new ArrayList<>(actual);
      for (JsonNode wanted : expected) {
        int candidates =
            ordered.path(SCOPES.get(depth)).asBoolean(true)
                ? Math.min(1, left.size())
                : left.size();
        OptionalInt found =
            IntStream.range(0, candidates)
                .filter(i -> same(wanted, left.get(i), depth))
                .findFirst();
        if (found.isEmpty()) {
          return false;
        }
        left.remove(found.getAsInt());
      }
      return left.isEmpty();
    }

    private boolean same(JsonNode expected, Node actual, int depth) {
      String scope = SCOPES.get(depth) + ":";
      JsonNode attributes = expected.get("attributes");
      for (Map.Entry<String, Object> value : actual.values().entrySet()) {
        String key = keys.get(value.getKey());
        JsonNode wanted =
            key.startsWith(scope) ? attributes.get(key.substring(scope.length())) : null;
        if (wanted == null || !Json.matches(wanted, value.getValue())) {
          return false;
        }
      }
      return expected.get("count").asLong() == actual.size()
          && attributes.size() == actual.values().size()
          && (depth == 2
              || same(expected.get(SCOPES.get(depth + 1) + "s"), actual.children(), depth + 1));
    }
  }
}
