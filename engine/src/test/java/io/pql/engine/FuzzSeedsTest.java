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
  Stream<DynamicTest> statements() throws IOException {
    return seeds("Statements", Fuzzing.Statements::fuzzerTestOneInput);
  }

  @TestFactory
  Stream<DynamicTest> sql() throws IOException {
    return seeds("Sql", Fuzzing.Sql::fuzzerTestOneInput);
  }

  @TestFactory
  Stream<DynamicTest> jpath() throws IOException {
    return seeds("JPath", Fuzzing.JPath::fuzzerTestOneInput);
  }

  @TestFactory
  Stream<DynamicTest> qql() throws IOException {
    return seeds("Qql", Fuzzing.Qql::fuzzerTestOneInput);
  }

  @TestFactory
  Stream<DynamicTest> tmql() throws IOException {
    return seeds("Tmql", Fuzzing.Tmql::fuzzerTestOneInput);
  }

  @TestFactory
  Stream<DynamicTest> logs() throws IOException {
    return seeds("Logs", Fuzzing.Logs::fuzzerTestOneInput);
  }

  @TestFactory
  Stream<DynamicTest> csv() throws IOException {
    return seeds("Csv", Fuzzing.Csv::fuzzerTestOneInput);
  }

  private static Stream<DynamicTest> seeds(String name, Consumer<byte[]> target)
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
