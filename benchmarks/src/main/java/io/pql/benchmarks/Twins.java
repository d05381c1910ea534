package io.pql.benchmarks;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/** A question in one of the further languages, and the same in PQL or SQL. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class Twins {
  /** Both statements give the same rows. */
  public enum Pair {
    JPATH_COUNT(
        RealLog.ROAD_TRAFFIC,
        "#$events[name = 'Payment']",
        "select count(t:name), count(e:name) where e:name = 'Payment'"),
    TMQL_HANDOVERS(
        RealLog.BPI_2012,
        "select $h -> giver / name, $h -> taker / name, $h <~~ / frequency where $h isa handover",
        "SELECT giver, taker, COUNT(*) FROM (SELECT LAG(\"org:resource\") OVER (PARTITION BY"
            + " trace_id ORDER BY event_id) AS giver, \"org:resource\" AS taker FROM events) e"
            + " WHERE giver <> taker GROUP BY 1, 2"),
    TMQL_ALL_EVENTS(
        RealLog.ROAD_TRAFFIC,
        "select $e / name, $e / timestamp where $e isa event",
        "SELECT \"concept:name\", \"time:timestamp\" FROM events"),
    QQL_SLOWEST(
        RealLog.ROAD_TRAFFIC,
        "Variant { Activities; Traces { Name; orderby DurationSeconds desc; limit 3 } }",
        "SELECT v.activities, t.name FROM variants v JOIN (SELECT variant_id, \"concept:name\" AS"
            + " name, ROW_NUMBER() OVER (PARTITION BY variant_id ORDER BY duration_seconds DESC,"
            + " trace_id) AS n FROM traces) t ON t.variant_id = v.variant_id WHERE n <= 3 ORDER BY"
            + " v.variant_id, n");

    final RealLog log;
    final String text;
    final String twin;

    Pair(RealLog log, String text, String twin) {
      this.log = log;
      this.text = text;
      this.twin = twin;
    }
  }

  @Param public Pair pair;

  @Param({"true", "false"})
  public boolean ours;

  private Connection connection;

  @Setup
  public void open() throws SQLException {
    connection = DriverManager.getConnection(Places.fromProperties().url(pair.log));
  }

  @Benchmark
  public void ask(Blackhole rows) throws SQLException {
    SqlQuestions.ask(connection, ours ? pair.text : pair.twin, rows::consume);
  }

  @TearDown
  public void close() throws SQLException {
    connection.close();
  }
}
