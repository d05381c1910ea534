package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Each file in compatibility has what one release answered, and every later one must too. */
class CompatibilityTest {
  @TestFactory
  List<DynamicTest> answersAsReleased() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path release : Fixtures.list(Fixtures.RESOURCES.resolve("compatibility"))) {
      for (String line : Files.readAllLines(release)) {
        tests.add(
            DynamicTest.dynamicTest(
                line.substring(0, Math.min(200, line.length())), () -> check(Json.parse(line))));
      }
    }
    assertThat(tests).hasSizeGreaterThan(400);
    return tests;
  }

  private static void check(JsonNode entry) throws Exception {
    List<String> released = entry.get("answer").valueStream().map(JsonNode::asText).toList();
    if (entry.has("type") || entry.has("metadata")) {
      // A later release may have more.
      assertThat(Recording.answer(entry)).containsAll(released);
    } else {
      assertThat(Recording.answer(entry)).as("%s", entry.path("statement")).isEqualTo(released);
    }
  }
}
