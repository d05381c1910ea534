package io.pql.benchmarks;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where the real logs are, and where the benchmarks may write. */
record Places(Path logs, Path work) {
  static Places fromProperties() {
    return new Places(
        Path.of(System.getProperty("pql.logs")), Path.of(System.getProperty("pql.work")));
  }

  String[] asProperties() {
    return new String[] {"-Dpql.logs=" + logs, "-Dpql.work=" + work, "-Duser.timezone=UTC"};
  }

  Path file(RealLog log) {
    return logs.resolve(log.file);
  }

  Path database(RealLog log) {
    return work.resolve(log + ".duckdb");
  }

  String url(RealLog log) {
    return url(file(log), work.resolve("cache"));
  }

  static String url(Path source, Object cache) {
    return "jdbc:pql:" + source + "?shape=flat&cacheDir=" + cache;
  }

  /** A directory in the work area that has nothing in it. */
  Path empty(String name) throws IOException {
    Path directory = Files.createDirectories(work.resolve(name));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(directory)) {
      for (Path file : files) {
        Files.delete(file);
      }
    }
    return directory;
  }
}
