package io.pql.engine;

import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the fuzzers' seeds, which include every input that they have found a fault with. */
class FuzzSeedsTest {
  @TestFactory
  List<DynamicTest> seeds() throws IOException {
    Map<String, Consumer<byte[]>> targets =
        Map.of(
            "Statements",
            Fuzzing.Statements::fuzzerTestOneInput,
            "Sql",
            Fuzzing.Sql::fuzzerTestOneInput,
            "JPath",
            Fuzzing.JPath::fuzzerTestOneInput,
            "Qql",
            Fuzzing.Qql::fuzzerTestOneInput,
            "Tmql",
            Fuzzing.Tmql::fuzzerTestOneInput,
            "Logs",
            Fuzzing.Logs::fuzzerTestOneInput,
            "Csv",
            Fuzzing.Csv::fuzzerTestOneInput);
    List<DynamicTest> tests = new ArrayList<>();
    for (Map.Entry<String, Consumer<byte[]>> target : targets.entrySet()) {
      try (Stream<DynamicTest> each = seedsOf(target.getKey(), target.getValue())) {
        each.forEach(tests::add);
      }
    }
    return tests;
  }

  private static Stream<DynamicTest> seedsOf(String name, Consumer<byte[]> target)
      throws IOException {
    return Files.list(Path.of("src/test/resources/fuzz", name))
        .map(
            seed ->
                DynamicTest.dynamicTest(
                    seed.getFileName().toString(),
                    () ->
                        assertThatNoException()
                            .isThrownBy(() -> target.accept(Files.readAllBytes(seed)))));
  }
}
