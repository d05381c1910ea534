package io.pql.spark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The data source on two executors, each a JVM with a cache of its own. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SourceIT {
  @TempDir static Path root;
  private static Path logs;
  private static SparkSession spark;

  @BeforeAll
  static void start() throws Exception {
    logs = Files.createDirectory(root.resolve("logs"));
    try (Stream<Path> tiny =
        Files.list(Path.of("../conformance-tests/src/test/resources/reference/sources/tiny"))) {
      for (Path file : tiny.toList()) {
        Files.copy(file, logs.resolve(file.getFileName()));
      }
    }
    Files.copy(Path.of("../examples/logs/repairs.xes"), logs.resolve("repairs.xes"));
    Files.writeString(logs.resolve("empty.xes"), "<log/>");
    Files.writeString(
        logs.resolve("odd.xes"),
        "<log><trace><event><int key='time:timestamp' value='3'/><string key='qty'"
            + " value='many'/></event></trace></log>");
    Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars"));
    Files.writeString(Path.of(System.getenv("SPARK_HOME"), "RELEASE"), "");
    spark =
        SparkSession.builder()
            .master("local-cluster[2,1,512]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.log.level", "WARN")
            .config("spark.executor.memory", "512m")
            .config("spark.cores.max", 2)
            .config("spark.scheduler.minRegisteredResourcesRatio", 1)
            .config("spark.locality.wait", "60s")
            .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .config("spark.executorEnv.XDG_CACHE_HOME", "")
            .config(
                "spark.executor.extraJavaOptions",
                "-XX:TieredStopAtLevel=1 -Duser.home=" + root + "/executors/{{EXECUTOR_ID}}")
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static DataFrameReader reader() {
    return spark.read().format("pql").option("partitionEvents", 80);
  }

  private static void assertSame(Dataset<Row> found, String statement) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection("jdbc:pql:" + logs + "?shape=flat&cacheDir=none");
        ResultSet rows = connection.createStatement().executeQuery(statement)) {
      List<String> labels = new ArrayList<>();
      for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
        labels.add(rows.getMetaData().getColumnLabel(i));
      }
      List<List<Object>> expected = new ArrayList<>();
      while (rows.next()) {
        List<Object> row = new ArrayList<>();
        for (int i = 1; i <= labels.size(); i++) {
          row.add(rows.getObject(i));
        }
        expected.add(row);
      }
      assertThat(found.columns()).containsExactlyElementsOf(labels);
      assertThat(
              found.collectAsList().stream()
                  .map(row -> IntStream.range(0, row.size()).mapToObj(row::get).toList())
                  .toList())
          .isNotEmpty()
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "event_log, 8",
    "events, 8",
    "traces, 8",
    "logs, 6",
    "variants, 6",
    "activities, 6",
    "directly_follows, 6",
    "activity_instances, 6"
  })
  void aTableHasTheDriversRowsAndIds(String table, int partitions) throws SQLException {
    Dataset<Row> rows = reader().option("table", table).load(logs.toString());
    assertSame(rows, "SELECT * FROM " + table);
    assertThat(rows.rdd().getNumPartitions()).isEqualTo(partitions);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          select *                                                   | 8
          select l:name, [e:qty] + 1 where ^e:name = 'pay'           | 8
          MATCH EACH AS a MATCH FIRST JOINING a WHERE id > a.id      | 8
          select count(t:name), e:name group by ^e:name              | 6
          select l:name order by l:name desc                         | 1
          select t:name where trace in (SELECT trace_id FROM traces ORDER BY 1 DESC LIMIT 2) | 1
          """)
  void aStatementHasTheDriversRows(String statement, int partitions) throws SQLException {
    Dataset<Row> rows = reader().option("query", statement).load(logs.toString());
    assertSame(rows, statement);
    assertThat(rows.rdd().getNumPartitions()).isEqualTo(partitions);
  }

  @Test
  void columnsAndFiltersArePushedDown() throws SQLException {
    String condition =
        "(`concept:name` IN ('Pay', 'pay') OR NOT `org:resource` LIKE 'A%') AND `time:timestamp` >"
            + " TIMESTAMP '2020-06-01' AND event_id <> 40 AND log_id > 5";
    Dataset<Row> rows = reader().load(logs.toString()).where(condition).select("event_id");
    assertSame(rows, "SELECT event_id FROM event_log WHERE " + condition.replace('`', '"'));
    assertThat(rows.queryExecution().executedPlan().toString())
        .contains("ColumnarToRow")
        .doesNotContain("Filter (", "case:");
    assertThat(rows.rdd().getNumPartitions()).as("those of the last log").isEqualTo(3);
  }

  @Test
  void aUsersSchemaSparesTheSurvey(@TempDir Path own) throws Exception {
    assertSame(
        reader().schema("event_id LONG, qty STRING").load(logs.toString()),
        "SELECT event_id, qty FROM events");
    Files.writeString(own.resolve("broken.xes"), "<log");
    Dataset<Row> unread = reader().schema("qty STRING").load(own.toString());
    assertThat(unread.rdd().getNumPartitions()).isOne();
    assertThatThrownBy(unread::count).hasMessageContaining("broken.xes");
  }

  @Test
  void eachFileIsOpenedByOneExecutorAndNotByTheDriver(@TempDir Path own) throws IOException {
    for (int i = 0; i < 12; i++) {
      Files.copy(logs.resolve("repairs.xes"), own.resolve("copy" + i + ".xes"));
    }
    assertThat(reader().load(own.toString()).count()).isEqualTo(12 * 216);
    Map<Path, Set<String>> opened = new HashMap<>();
    for (Path home :
        List.of(
            root.resolve("executors"),
            Files.createDirectories(Path.of(System.getenv("XDG_CACHE_HOME"))))) {
      try (Stream<Path> files = Files.walk(home)) {
        for (Path entry : files.filter(file -> file.toString().endsWith(".pqlc")).toList()) {
          // An entry of the cache names its source.
          Pattern.compile(Pattern.quote(own.toString()) + "/(copy\\d+)")
              .matcher(Files.readString(entry, ISO_8859_1))
              .results()
              .forEach(
                  name ->
                      opened
                          .computeIfAbsent(entry.getParent(), unused -> new HashSet<>())
                          .add(name.group(1)));
        }
      }
    }
    assertThat(opened.keySet())
        .hasSize(2)
        .allMatch(cache -> cache.startsWith(root.resolve("executors")));
    assertThat(opened.values().stream().flatMap(Set::stream)).hasSize(12).doesNotHaveDuplicates();
  }

  @Test
  void aFileThatChangesFailsTheJob(@TempDir Path own) throws IOException {
    Path file = Files.copy(logs.resolve("repairs.xes"), own.resolve("a.xes"));
    Dataset<Row> rows = reader().load(own.toString());
    Files.writeString(file, "<log/>");
    assertThatThrownBy(rows::count).hasMessageContaining("a.xes has changed");
  }

  /** Last, because it replaces an executor. */
  @Test
  @Order(Integer.MAX_VALUE)
  void anotherExecutorTakesOverFromOneThatIsKilled() {
    String marker = root.resolve("killed").toString();
    Dataset<Long> ids =
        reader()
            .load(logs.toString())
            .select("event_id")
            .map(
                (MapFunction<Row, Long>)
                    row -> {
                      if (row.getLong(0) == 100 && TaskContext.get().attemptNumber() == 0) {
                        Files.createFile(Path.of(marker));
                        Runtime.getRuntime().halt(1);
                      }
                      return row.getLong(0);
                    },
                Encoders.LONG());
    assertThat(ids.collectAsList())
        .isEqualTo(LongStream.rangeClosed(1, 33 + 1 + 216).boxed().toList());
    assertThat(Path.of(marker)).exists();
  }
}
