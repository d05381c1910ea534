package io.pql.engine;

import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the fuzzers' seeds, which include every input that they have found a fault with. */
class FuzzSeedsTest {
  @TestFactory
  Stream<DynamicTest> seeds() throws IOException {
    return Stream.of(
            seedsOf("Statements", Fuzzing.Statements::fuzzerTestOneInput),
            seedsOf("Sql", Fuzzing.Sql::fuzzerTestOneInput),
            seedsOf("JPath", Fuzzing.JPath::fuzzerTestOneInput),
            seedsOf("Qql", Fuzzing.Qql::fuzzerTestOneInput),
            seedsOf("Tmql", Fuzzing.Tmql::fuzzerTestOneInput),
            seedsOf("Logs", Fuzzing.Logs::fuzzerTestOneInput),
            seedsOf("Csv", Fuzzing.Csv::fuzzerTestOneInput))
        .flatMap(tests -> tests);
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
