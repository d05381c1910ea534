package io.pql.conformance.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The checkout, and programs run from it. */
final class Project {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final Path JAR = ROOT.resolve("driver/target/pql-jdbc.jar");
  static final Path LOGS = ROOT.resolve("examples/logs");
  static final String URL = "jdbc:pql:" + LOGS;
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private Project() {}

  /** Runs a command, which must succeed and print nothing on stderr; returns its output. */
  static String run(Path directory, String... command) throws IOException, InterruptedException {
    Path errors = Files.createTempFile(Path.of("target"), "stderr", ".txt");
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectError(errors.toFile())
            .start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
    assertThat(errors).content().isEmpty();
    return output;
  }

  /** Runs a command, which must succeed; returns all that it printed. */
  static String runMerged(Path directory, String... command)
      throws IOException, InterruptedException {
    return run(
        directory,
        Stream.concat(Stream.of("bash", "-c", "exec \"$@\" 2>&1", "bash"), Stream.of(command))
            .toArray(String[]::new));
  }
}
