package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a program in a JVM of its own. */
final class ChildJvm {
  /** What a process left behind. */
  record Outcome(int exitCode, String out, String err) {
    List<String> lines() {
      assertThat(exitCode).as(err).isZero();
      return out.lines().toList();
    }
  }

  private ChildJvm() {}

  static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  static Outcome run(ProcessBuilder builder) throws IOException, InterruptedException {
    Path scratch = Fixtures.scratch();
    Process process =
        builder
            .redirectOutput(scratch.resolve("out").toFile())
            .redirectError(scratch.resolve("err").toFile())
            .start();
    process.getOutputStream().close();
    if (!process.waitFor(5, TimeUnit.MINUTES)) {
      process.destroyForcibly();
      throw new AssertionError("still running: " + builder.command());
    }
    return new Outcome(
        process.exitValue(),
        Files.readString(scratch.resolve("out")),
        Files.readString(scratch.resolve("err")));
  }

  /** Runs a class of these tests with a heap of 256 MB. */
  static Outcome small(Class<?> main, Object... arguments)
      throws IOException, InterruptedException {
    return with("-Xmx256m", main, arguments);
  }

  static Outcome with(String option, Class<?> main, Object... arguments)
      throws IOException, InterruptedException {
    return with(List.of(option), main, arguments);
  }

  static Outcome with(List<String> options, Class<?> main, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(java()));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return run(new ProcessBuilder(command));
  }

  /**
   * Runs each statement after the first argument, a source, on one flat connection. Prints for each
   * its count, its first row or its SQLState. A statement that starts with @ is read from a file.
   */
  public static void main(String[] arguments) throws SQLException, IOException {
    try (Connection connection = Sql.flat(Path.of(arguments[0]));
        Statement statement = connection.createStatement()) {
      for (String argument : List.of(arguments).subList(1, arguments.length)) {
        try {
          if (statement.execute(
              argument.startsWith("@")
                  ? Files.readString(Path.of(argument.substring(1)))
                  : argument)) {
            ResultSet rows = statement.getResultSet();
            System.out.println(rows.next() ? rows.getString(1) : "no rows");
          } else {
            System.out.println(statement.getUpdateCount());
          }
        } catch (SQLException e) {
          // A limit must be met by a check, not by running out of stack or heap.
          System.out.println(
              e.getCause() instanceof VirtualMachineError error ? error : e.getSQLState());
        }
      }
    }
  }
}
