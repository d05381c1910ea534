package io.pql.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spark reads through its JDBC source, with the jar beside its own ANTLR and Janino. */
class SparkIT {
  private static final int LOGS = 4;
  private static final int TRACES = 500;

  @TempDir static Path directory;
  private static SparkSession spark;

  @BeforeAll
  static void start() throws IOException {
    for (int log = 0; log < LOGS; log++) {
      String event =
          "<event><string key='concept:name' value='a'/><int key='n' value='"
              + log
              + "'/><date key='time:timestamp' value='2021-10-31T01:30:00Z'/></event>";
      Files.writeString(
          directory.resolve(log + ".xes"),
          "<log>" + ("<trace>" + event.repeat(3) + "</trace>").repeat(TRACES) + "</log>");
    }
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.log.level", "WARN")
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static DataFrameReader reader() {
    return spark
        .read()
        .format("jdbc")
        .option("url", "jdbc:pql:" + directory + "?shape=flat")
        .option("driver", "io.pql.jdbc.PqlDriver");
  }

  @Test
  void readsAPqlQuery() {
    Dataset<Row> rows =
        reader().option("query", "select [e:n], e:timestamp where [e:n] > 0 limit e:1").load();
    assertThat(rows.count()).isEqualTo(3 * TRACES);
    assertThat(rows.filter("`event:n` = 2").count()).isEqualTo(TRACES);
    assertThat(rows.first().getTimestamp(1).toInstant()).isEqualTo("2021-10-31T01:30:00Z");
  }

  @ParameterizedTest
  @CsvSource({"log_id, 5", "trace_id, 2001"})
  void readsEventsInPartitions(String column, int upperBound) throws SQLException {
    Dataset<Row> events =
        reader()
            .option("dbtable", "events")
            .option("partitionColumn", column)
            .option("lowerBound", 1)
            .option("upperBound", upperBound)
            .option("numPartitions", LOGS)
            .load();
    List<Row> partitions =
        events
            .groupBy(functions.spark_partition_id().as("p"))
            .agg(functions.count("event_id"), functions.sum("n"))
            .orderBy("p")
            .collectAsList();
    assertThat(partitions)
        .extracting(Row::toString)
        .containsExactly("[0,1500,0]", "[1,1500,1500]", "[2,1500,3000]", "[3,1500,4500]");
    try (Connection connection = DriverManager.getConnection("jdbc:pql:" + directory)) {
      for (org.apache.spark.Partition partition : events.queryExecution().toRdd().partitions()) {
        String range =
            ((org.apache.spark.sql.execution.datasources.jdbc.JDBCPartition) partition)
                .whereClause();
        ResultSet plan =
            connection
                .createStatement()
                .executeQuery("EXPLAIN SELECT n FROM events WHERE " + range);
        plan.next();
        assertThat(plan.getString(1))
            .as("the range is the scan's own")
            .containsPattern("Scan xes.events " + column + " (from|to)");
      }
    }
  }
}
