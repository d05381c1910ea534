package io.pql.conformance;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where the test data is. */
final class Fixtures {
  static final Path RESOURCES = Path.of("src/test/resources").toAbsolutePath();
  static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();
  static final Path TINY = RESOURCES.resolve("reference/sources/tiny");
  static final Path NESTED = RESOURCES.resolve("reference/sources/nested");
  static final Path FORMS = RESOURCES.resolve("xes-forms");
  static final Path EXAMPLE = PROJECT.resolve("examples/logs");
  static final Path JAR = PROJECT.resolve("driver/target/pql-jdbc.jar");
  static final String ROAD_TRAFFIC = "Road_Traffic_Fine_Management_Process.xes.gz";

  private Fixtures() {}

  /** The folder that a system property names. Skips the test if it names none. */
  static Path thirdParty(String property) {
    String folder = System.getProperty(property, "");
    assumeTrue(!folder.isEmpty(), "needs -D" + property);
    return Path.of(folder);
  }

  static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    }
  }

  static List<String> names(Path directory) throws IOException {
    return list(directory).stream().map(file -> file.getFileName().toString()).toList();
  }

  static List<Path> logsIn(Path directory) throws IOException {
    return list(directory).stream()
        .filter(file -> file.getFileName().toString().contains(".xes"))
        .toList();
  }

  /** Copies the logs of a directory, writable, and returns {@code target}. */
  static Path copy(Path source, Path target) throws IOException {
    Files.createDirectories(target);
    for (Path file : logsIn(source)) {
      Files.write(target.resolve(file.getFileName()), Files.readAllBytes(file));
    }
    return target;
  }

  /** A new directory under the build's own, for tests that get none from JUnit. */
  static Path scratch() throws IOException {
    return Files.createTempDirectory(
        Files.createDirectories(Path.of("target/scratch").toAbsolutePath()), "test");
  }
}
