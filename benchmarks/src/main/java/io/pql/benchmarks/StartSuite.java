package io.pql.benchmarks;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.zip.GZIPInputStream;

/** Whole processes on Road Traffic other than the first question, against OpenXES's load. */
final class StartSuite {
  private StartSuite() {}

  static void run(Places places, String launcher) throws Exception {
    Path log = places.file(RealLog.ROAD_TRAFFIC);
    Path plain = places.work().resolve("plain.xes");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(log))) {
      Files.copy(in, plain, StandardCopyOption.REPLACE_EXISTING);
    }
    String url = places.url(RealLog.ROAD_TRAFFIC);
    Map<String, Callable<NewJvm.Run>> work = new LinkedHashMap<>();
    work.put("OpenXES loads", () -> NewJvm.openXes(log));
    work.put(
        "JDBC, not gzipped, no cache",
        () -> NewJvm.driver(List.of(), Places.url(plain, "none"), Question.VARIANTS.ours));
    work.put(
        "JDBC, a first SQL statement",
        () -> NewJvm.driver(List.of(), url, Question.SQL_COUNTS.ours));
    work.put(
        "./pql, no cache",
        () -> NewJvm.time(List.of(launcher, Places.url(log, "none"), Question.VARIANTS.ours)));
    work.put("./pql, cached", () -> NewJvm.time(List.of(launcher, url, Question.VARIANTS.ours)));
    work.put(
        "./pql, a first SQL statement",
        () -> NewJvm.time(List.of(launcher, url, Question.SQL_COUNTS.ours)));
    work.put("./pql, the summary", () -> NewJvm.time(List.of(launcher, url)));
    work.put(
        "./pql, the log as XES",
        () -> NewJvm.time(List.of(launcher, url, "-o", places.empty("out") + "/log.xes")));
    work.put(
        "./pql, event_log as CSV",
        () ->
            NewJvm.time(
                List.of(
                    launcher,
                    url,
                    "SELECT * FROM event_log",
                    "-o",
                    places.empty("out") + "/log.csv")));
    // This fills the cache, and has the launcher make its archive.
    NewJvm.time(List.of(launcher, url));
    Map<String, List<NewJvm.Run>> runs = new LinkedHashMap<>();
    for (int i = 0; i < NewJvm.RUNS; i++) {
      for (Map.Entry<String, Callable<NewJvm.Run>> each : work.entrySet()) {
        runs.computeIfAbsent(each.getKey(), unused -> new ArrayList<>())
            .add(each.getValue().call());
      }
    }
    double peer = NewJvm.median(runs.values().iterator().next());
    Benchmarks.print("%n| Work | Time | Speed |%n|---|---|---|");
    runs.forEach(
        (name, times) ->
            Benchmarks.print(
                "| %s | %.2f s | %.1f× |",
                name, NewJvm.median(times), peer / NewJvm.median(times)));
  }
}
