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

/**
 * One question, asked again and again through JDBC. Each time it is parsed, planned and evaluated.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class WarmQuestions {
  @Param public RealLog log;
  @Param public Question question;

  @Param({"true", "false"})
  public boolean ours;

  private Connection connection;

  @Setup
  public void connect() throws SQLException {
    Places places = Places.fromProperties();
    connection =
        ours ? DriverManager.getConnection(places.url(log)) : DuckDb.load(places.database(log));
  }

  @Benchmark
  public void ask(Blackhole cells) throws SQLException {
    question.ask(connection, ours, log, cells::consume);
  }

  @TearDown
  public void close() throws SQLException {
    connection.close();
  }
}
