package io.pql.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TimeZone;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the suites, checks that the peers' answers are equal, and prints tables in Markdown. */
public final class Benchmarks {
  private static final List<String> SMALL_HEAP = List.of("-Xmx256m");

  private final Places places;

  private Benchmarks(Places places) {
    this.places = places;
  }

  /**
   * Takes the folder of the real logs, a folder to work in, the suites, separated by commas, and
   * the launcher.
   */
  public static void main(String[] arguments) throws Exception {
    if (arguments.length < 4 || !Files.exists(Path.of(arguments[0], RealLog.ROAD_TRAFFIC.file))) {
      throw new IllegalArgumentException("give the folder of the real logs with -Dpql.logs");
    }
    // DuckDB's timestamps have no zone, and equal ours only in UTC.
    TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
    Benchmarks benchmarks =
        new Benchmarks(
            new Places(Path.of(arguments[0]), Files.createDirectories(Path.of(arguments[1]))));
    for (String suite : arguments[2].split(",", -1)) {
      switch (suite) {
        case "cold" -> benchmarks.cold();
        case "warm" -> benchmarks.warm();
        case "sql" -> benchmarks.sql();
        case "languages" -> benchmarks.languages();
        case "start" -> StartSuite.run(benchmarks.places, arguments[3]);
        case "huge" -> HugeSuite.run(benchmarks.places);
        case "csv" -> benchmarks.csv();
        case "scale" -> benchmarks.scale();
        case "shapes" -> benchmarks.shapes();
        default -> throw new IllegalArgumentException("there is no suite " + suite);
      }
    }
  }

  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  private static void check(Object ours, Object theirs, Object subject) {
    if (!ours.equals(theirs)) {
      throw new IllegalStateException("the answers differ for " + subject);
    }
  }

  private void cold() throws Exception {
    print(
        "%n| Log | OpenXES loads | Aalto scans | No cache | Filling the cache | Cached"
            + " |%n|---|---|---|---|---|---|");
    for (RealLog log : RealLog.values()) {
      Path file = places.file(log);
      List<List<NewJvm.Run>> runs =
          Stream.<List<NewJvm.Run>>generate(ArrayList::new).limit(5).toList();
      for (int i = 0; i < NewJvm.RUNS; i++) {
        Path cache = places.empty("cold");
        runs.get(0).add(NewJvm.openXes(file));
        runs.get(1).add(NewJvm.run(AaltoScan.class, List.of("aalto", "stax2"), List.of(), file));
        for (int mode = 2; mode < 5; mode++) {
          runs.get(mode)
              .add(
                  NewJvm.driver(
                      List.of(),
                      Places.url(file, mode == 2 ? "none" : cache),
                      Question.VARIANTS.ours));
        }
      }
      StringBuilder row = new StringBuilder("| " + log + " |");
      for (List<NewJvm.Run> mode : runs) {
        check(
            mode.get(0).output().replaceFirst(".* ", ""),
            runs.get(0).get(0).output(),
            "the traces of " + log);
        row.append(
            String.format(
                Locale.ROOT,
                " %.2f s (%.1f×) |",
                NewJvm.median(mode),
                NewJvm.median(runs.get(0)) / NewJvm.median(mode)));
      }
      print("%s", row);
    }
  }

  private void warm() throws Exception {
    for (RealLog log : RealLog.values()) {
      DuckDb.convert(places.file(log), log.amountKey, places.database(log));
      try (Connection ours = DriverManager.getConnection(places.url(log));
          Connection duckDb = DuckDb.load(places.database(log))) {
        for (Question question : Question.values()) {
          check(
              question.answer(ours, true, log),
              question.answer(duckDb, false, log),
              question + " on " + log);
        }
      }
      Map<String, Double> millis =
          measure(
              new OptionsBuilder().include(WarmQuestions.class.getName()).param("log", log.name()),
              "question");
      print("%n| %s | pql-jdbc | DuckDB | Speed |%n|---|---|---|---|", log);
      DoubleSummaryStatistics logarithms = new DoubleSummaryStatistics();
      for (Question question : Question.values()) {
        double ours = requireNonNull(millis.get(question + "true"));
        double theirs = requireNonNull(millis.get(question + "false"));
        print("| %s | %.2f ms | %.2f ms | %.1f× |", question, ours, theirs, theirs / ours);
        if (question.isPql()) {
          logarithms.accept(Math.log(theirs / ours));
        }
      }
      print("| geometric mean of the six in PQL | | | %.1f× |", Math.exp(logarithms.getAverage()));
    }
  }

  /** Milliseconds, by the value of a parameter and then whether they are ours. */
  private Map<String, Double> measure(ChainedOptionsBuilder options, String parameter)
      throws RunnerException {
    Map<String, Double> millis = new HashMap<>();
    for (RunResult result :
        new Runner(
                options
                    .mode(Mode.AverageTime)
                    .timeUnit(TimeUnit.MILLISECONDS)
                    .forks(1)
                    // On two busy cores, the JIT compiler can take six seconds.
                    .warmupIterations(8)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(3)
                    .measurementTime(TimeValue.seconds(1))
                    .jvmArgs(places.asProperties())
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run()) {
      millis.put(
          result.getParams().getParam(parameter) + result.getParams().getParam("ours"),
          result.getPrimaryResult().getScore());
    }
    return millis;
  }

  private void sql() throws Exception {
    RealLog log = RealLog.ROAD_TRAFFIC;
    Map<String, String> questions = SqlQuestions.all();
    DuckDb.convert(places.file(log), log.amountKey, places.database(log));
    try (Connection ours = SqlQuestions.connect(places, true);
        Connection duckDb = SqlQuestions.connect(places, false)) {
      for (String sql : questions.values()) {
        check(SqlQuestions.answer(ours, sql), SqlQuestions.answer(duckDb, sql), sql);
      }
    }
    Map<String, Double> millis =
        measure(
            new OptionsBuilder()
                .include(SqlQuestions.class.getName())
                .param("name", questions.keySet().toArray(String[]::new)),
            "name");
    String tenfold = Places.url(tenfold(), places.work().resolve("cache"));
    NewJvm.driver(SMALL_HEAP, tenfold, "SELECT COUNT(*) FROM logs");
    print(
        "%n| SQL | pql-jdbc | DuckDB | Speed | Tenfold, new JVM under -Xmx256m"
            + " |%n|---|---|---|---|---|");
    DoubleSummaryStatistics logarithms = new DoubleSummaryStatistics();
    for (Map.Entry<String, String> question : questions.entrySet()) {
      double ours = requireNonNull(millis.get(question.getKey() + "true"));
      double theirs = requireNonNull(millis.get(question.getKey() + "false"));
      logarithms.accept(Math.log(theirs / ours));
      print(
          "| %s | %.1f ms | %.1f ms | %.1f× | %.1f s |",
          question.getKey(),
          ours,
          theirs,
          theirs / ours,
          NewJvm.driver(SMALL_HEAP, tenfold, question.getValue()).seconds());
    }
    print("| geometric mean | | | %.2f× | |", Math.exp(logarithms.getAverage()));
  }

  private void languages() throws Exception {
    for (Twins.Pair pair : Twins.Pair.values()) {
      try (Connection connection = DriverManager.getConnection(places.url(pair.log))) {
        // PQL gives other counts before the one that is wanted.
        check(
            SqlQuestions.answer(connection, pair.text),
            SqlQuestions.answer(connection, pair.twin).stream()
                .map(
                    row -> pair.twin.startsWith("select") ? row.replaceFirst("[^\\[]*, ", "") : row)
                .toList(),
            pair);
      }
    }
    Map<String, Double> millis =
        measure(new OptionsBuilder().include(Twins.class.getName()), "pair");
    String tenfold = Places.url(tenfold(), places.work().resolve("cache"));
    NewJvm.driver(SMALL_HEAP, tenfold, "select l:name");
    print(
        "%n| Question | Time | Its twin | Ratio | Tenfold, new JVM under -Xmx256m"
            + " |%n|---|---|---|---|---|");
    for (Twins.Pair pair : Twins.Pair.values()) {
      double time = requireNonNull(millis.get(pair + "true"));
      double twin = requireNonNull(millis.get(pair + "false"));
      print(
          "| %s | %.1f ms | %.1f ms | %.2f× | %.1f s |",
          pair, time, twin, time / twin, NewJvm.driver(SMALL_HEAP, tenfold, pair.text).seconds());
    }
  }

  private void csv() throws Exception {
    Path file = CsvLoad.tenfold(places);
    List<NewJvm.Run> ours = new ArrayList<>();
    List<NewJvm.Run> theirs = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      ours.add(
          NewJvm.driver(
              SMALL_HEAP, Places.url(file, places.empty("cold")), "select count(^^e:name)"));
      theirs.add(NewJvm.run(CsvLoad.class, List.of("duckdb"), List.of(), file));
      check(ours.get(i).output(), "1 " + theirs.get(i).output(), file);
    }
    print(
        "%n| CSV | pql-jdbc under -Xmx256m | DuckDB | Our time |%n|---|---|---|---|%n| %d MB | %.2f"
            + " s | %.2f s | %.2f× |",
        Files.size(file) / 1_000_000,
        NewJvm.median(ours),
        NewJvm.median(theirs),
        NewJvm.median(ours) / NewJvm.median(theirs));
  }

  private Path tenfold() throws IOException {
    Path tenfold = places.work().resolve("tenfold.xes.gz");
    if (!Files.exists(tenfold)) {
      RepeatedLog.write(places.file(RealLog.ROAD_TRAFFIC), 10, tenfold);
    }
    return tenfold;
  }

  private void scale() throws Exception {
    print(
        "%n| Road Traffic under -Xmx256m | Variants, traces | Filling the cache | Cached | Cache"
            + " |%n|---|---|---|---|---|");
    Path tenfold = tenfold();
    for (Path file : List.of(places.file(RealLog.ROAD_TRAFFIC), tenfold)) {
      measureSource(file.equals(tenfold) ? "ten times" : "once", file, Question.VARIANTS.ours);
    }
    for (Question question : Question.values()) {
      String statement = RealLog.ROAD_TRAFFIC.fill(question.ours);
      print(
          "ten times, %s: %.2f s",
          question,
          NewJvm.driver(
                  SMALL_HEAP, Places.url(tenfold, places.work().resolve("measured")), statement)
              .seconds());
    }
  }

  private void measureSource(String name, Path source, String statement) throws Exception {
    List<NewJvm.Run> filling = new ArrayList<>();
    List<NewJvm.Run> cached = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      String url = Places.url(source, places.empty("measured"));
      filling.add(NewJvm.driver(SMALL_HEAP, url, statement));
      cached.add(NewJvm.driver(SMALL_HEAP, url, statement));
      check(cached.get(i).output(), filling.get(i).output(), name);
    }
    try (Stream<Path> files = Files.list(places.work().resolve("measured"))) {
      print(
          "| %s | %s | %.2f s | %.2f s | %.1f MB |",
          name,
          cached.get(0).output().replace(" ", ", "),
          NewJvm.median(filling),
          NewJvm.median(cached),
          files.mapToLong(file -> file.toFile().length()).sum() / 1e6);
    }
  }

  private void shapes() throws Exception {
    print(
        "%n| Shape under -Xmx256m | Rows, sum | Filling the cache | Cached | Cache"
            + " |%n|---|---|---|---|---|");
    for (GeneratedLogs shape : GeneratedLogs.values()) {
      for (int size : new int[] {shape.size, 4 * shape.size}) {
        Path directory = places.empty("shape");
        shape.write(directory, size);
        measureSource(shape + " " + size, directory, shape.statement);
      }
    }
    print("%n| Connections | Rounds of the six questions per second |%n|---|---|");
    throughput(1);
    for (int connections : new int[] {1, 16}) {
      print("| %d | %.1f |", connections, throughput(connections));
    }
  }

  private double throughput(int connections) throws Exception {
    int rounds = 96;
    Callable<Integer> client =
        () -> {
          int[] hash = {0};
          try (Connection connection =
              DriverManager.getConnection(places.url(RealLog.ROAD_TRAFFIC))) {
            for (int i = 0; i < rounds / connections; i++) {
              for (Question question :
                  Arrays.stream(Question.values()).filter(Question::isPql).toList()) {
                question.ask(
                    connection,
                    true,
                    RealLog.ROAD_TRAFFIC,
                    cell -> hash[0] += Objects.hashCode(cell));
              }
            }
          }
          return hash[0];
        };
    ExecutorService threads = Executors.newFixedThreadPool(connections);
    try {
      long start = System.nanoTime();
      List<Future<Integer>> answers = threads.invokeAll(Collections.nCopies(connections, client));
      for (Future<Integer> answer : answers) {
        check(answer.get(), answers.get(0).get(), "concurrent connections");
      }
      return rounds / ((System.nanoTime() - start) / 1e9);
    } finally {
      threads.shutdown();
    }
  }
}
