package io.pql.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Times a program from the start of its process to its end. */
final class NewJvm {
  /** How many runs a median against OpenXES is of. */
  static final int RUNS = 9;

  /** The wall time of a run, and the last line that it printed. */
  record Run(double seconds, String output) {}

  private NewJvm() {}

  /** Runs {@code main} with only those jars whose names contain one of {@code jars}. */
  static Run run(Class<?> main, List<String> jars, List<String> options, Object... arguments)
      throws IOException, InterruptedException {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(
                entry ->
                    !entry.endsWith(".jar")
                        || jars.stream()
                            .anyMatch(Path.of(entry).getFileName().toString()::contains))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(options);
    command.addAll(List.of("-cp", classPath, main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return time(command);
  }

  static Run openXes(Path log) throws IOException, InterruptedException {
    return run(
        OpenXesLoad.class,
        List.of("SEWOL", "guava", "failureaccess", "jaxb", "activation"),
        List.of(),
        log);
  }

  static Run time(List<String> command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IllegalStateException(command + " failed: " + output);
    }
    return new Run(
        (System.nanoTime() - start) / 1e9, output.substring(output.lastIndexOf('\n') + 1));
  }

  static Run driver(List<String> options, String url, String statement)
      throws IOException, InterruptedException {
    return run(AskOnce.class, List.of("pql-jdbc"), options, url, statement);
  }

  static double median(List<Run> runs) {
    return runs.stream().mapToDouble(Run::seconds).sorted().toArray()[runs.size() / 2];
  }
}
