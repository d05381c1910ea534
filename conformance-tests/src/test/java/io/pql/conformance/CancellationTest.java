package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each statement here would run for hours if it could not be stopped. */
@Timeout(120)
class CancellationTest {
  @TempDir static Path directory;

  @BeforeAll
  static void writeLog() throws IOException {
    Xes.write(
        directory.resolve("a.xes"),
        1,
        trace ->
            Xes.trace(
                "t",
                IntStream.range(0, 100_000)
                    .mapToObj(i -> Xes.event("a", Xes.attribute("int", "n", i)))
                    .collect(Collectors.joining())));
  }

  static List<String> endless() {
    return List.of(
        "where [e:n] * [^e:n] * [^^e:n] = -1",
        "MATCH EACH MATCH EACH MATCH EACH",
        "SELECT MAX(s) FROM (SELECT SUM(DISTINCT n) OVER (ORDER BY n ROWS 50000 PRECEDING) AS s"
            + " FROM GENERATE_SERIES(1, 2000000000) g(n)) x",
        "#$events[let $n := n in #$events[(n + $n) < 0]]",
        "for $a in // event for $b in // event where ($a / n + $b / n) < 0 return $a",
        "WITH RECURSIVE r(i) AS (SELECT 1 UNION ALL SELECT i FROM r) SELECT COUNT(*) FROM r",
        "SELECT COUNT(*) FROM events a, events b, events c WHERE a.n + b.n + c.n < 0",
        "SELECT COUNT(*) FROM (SELECT DISTINCT n FROM events) a JOIN (SELECT DISTINCT n FROM"
            + " events) b ON a.n < b.n JOIN (SELECT DISTINCT n FROM events) c ON b.n < c.n",
        "SELECT COUNT(*) FROM events a JOIN events b USING (trace_id) JOIN events c USING"
            + " (trace_id)");
  }

  private static void drain(Statement statement, String text) throws SQLException {
    for (ResultSet rows = statement.executeQuery(text); rows.next(); ) {
      rows.getObject(1);
    }
  }

  @ParameterizedTest
  @MethodSource("endless")
  void aTimeoutStopsIt(String text) throws SQLException {
    try (Connection connection = Sql.flat(directory);
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(1);
      assertThat((Throwable) Sql.fails("57014", () -> drain(statement, text)))
          .isInstanceOf(SQLTimeoutException.class);
      assertThat(Sql.lines(connection, "select t:name")).containsExactly("t");
    }
  }

  @ParameterizedTest
  @MethodSource("endless")
  void anotherThreadStopsIt(String text) throws Exception {
    ScheduledExecutorService canceller = Executors.newSingleThreadScheduledExecutor();
    try (Connection connection = Sql.flat(directory);
        Statement statement = connection.createStatement()) {
      canceller.scheduleAtFixedRate(new Cancel(statement), 300, 100, TimeUnit.MILLISECONDS);
      assertThat((Throwable) Sql.fails("57014", () -> drain(statement, text)))
          .isNotInstanceOf(SQLTimeoutException.class);
      canceller.shutdown();
      assertThat(canceller.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
      assertThat(Sql.column(statement.executeQuery("select t:name"), "t:name"))
          .containsExactly("t");
    }
  }

  private record Cancel(Statement statement) implements Runnable {
    @Override
    public void run() {
      try {
        statement.cancel();
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @Test
  void aTimeoutStopsLoading(@TempDir Path other) throws Exception {
    // Gzip members follow one another, so this small file is 200 GB of XML.
    byte[] blanks = Xes.gzip(Xes.gzip(" ".repeat(1 << 26).getBytes(UTF_8)));
    try (OutputStream out = Files.newOutputStream(other.resolve("a.xes.gz"))) {
      out.write(Xes.gzip(Xes.gzip("<log>".getBytes(UTF_8))));
      for (int i = 0; i < 3000; i++) {
        out.write(blanks);
      }
    }
    try (Connection connection = Sql.connect(other, "skipBadFiles=true");
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(1);
      Sql.fails("57014", () -> statement.executeQuery(""));
    }
  }

  @Test
  void timeSpentByTheCallerDoesNotCount() throws Exception {
    try (Connection connection = Sql.flat(Fixtures.TINY);
        Statement statement = connection.createStatement()) {
      statement.executeQuery("");
      statement.setQueryTimeout(1);
      ResultSet rows = statement.executeQuery("select l:name");
      Thread.sleep(1200);
      assertThat(Sql.rows(rows)).hasSize(3);
    }
  }

  @Test
  void abortReturnsAtOnceAndStopsACommitThatWaits(@TempDir Path logs) throws Exception {
    Fixtures.copy(Fixtures.TINY, logs);
    Connection aborted = Sql.connect(logs);
    aborted.setAutoCommit(false);
    Sql.update(aborted, "delete trace");
    try (FileChannel lock =
        FileChannel.open(
            logs.resolve(".pql-lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      lock.lock();
      FutureTask<SQLException> commit = new FutureTask<>(() -> Sql.fails("57014", aborted::commit));
      Thread committer = new Thread(commit);
      committer.start();
      while (committer.isAlive() && committer.getState() != Thread.State.TIMED_WAITING) {
        Thread.onSpinWait();
      }
      List<Runnable> handedOver = new ArrayList<>();
      aborted.abort(handedOver::add);
      assertThat(aborted.isClosed()).isTrue();
      assertThat(commit.get().getMessage()).contains("cancelled");
      assertThat(handedOver).hasSize(1).allSatisfy(Runnable::run);
    }
    assertThat(Sql.lines(logs, "select t:name"))
        .isEqualTo(Sql.lines(Fixtures.TINY, "select t:name"));
  }
}
