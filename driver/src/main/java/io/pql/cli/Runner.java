package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pql.jdbc.DeleteReport;
import io.pql.jdbc.LoadMonitor;
import io.pql.jdbc.OutputFiles;
import io.pql.jdbc.Overview;
import io.pql.jdbc.PqlDriver;
import io.pql.jdbc.SaveRequests;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs statements on one connection, and sends each result to its destination. */
final class Runner implements AutoCloseable {
  /** Has the columns of everything. */
  private static final String NO_ROWS = "limit l:0";

  private final Arguments arguments;
  private final boolean asTree;
  private final boolean hasLanguage;
  private final Console console;
  private final Connection connection;
  private final Statement statement;
  private volatile @Nullable Runner standIn;

  /**
   * Connects. What needs other choices than these runs on a connection of its own.
   *
   * @param asTree whether results are trees whatever shape the user asked for
   * @param hasLanguage whether the user's choice of language holds, which it must not for
   *     statements of our own
   */
  Runner(Arguments arguments, boolean asTree, boolean hasLanguage, Console console)
      throws SQLException {
    this.hasLanguage = hasLanguage;
    this.arguments = arguments;
    this.asTree = asTree;
    this.console = console;
    connection =
        requireNonNull(
            new PqlDriver().connect(arguments.url(asTree, hasLanguage), arguments.properties()));
    statement = connection.createStatement();
    statement.unwrap(SaveRequests.class).acceptSaving();
    console.warn(connection.getWarnings());
  }

  Connection connection() {
    return connection;
  }

  /** Stops the statement that is running, if any. May be called from any thread. */
  void cancel() throws SQLException {
    Runner other = standIn;
    (other == null ? statement : other.statement).cancel();
  }

  /** Without a text, a table summarises the source, and any other format stands for all of it. */
  void run(@Nullable String text, Destination to) throws SQLException, IOException {
    boolean needsTree = to.format().isPicture() && !asTree;
    if (needsTree || (text == null && hasLanguage)) {
      try (Runner other = new Runner(arguments, asTree || needsTree, text != null, console)) {
        standIn = other;
        other.run(text, to);
      } finally {
        standIn = null;
      }
      return;
    }
    Output output = new Output(to, connection.unwrap(OutputFiles.class), arguments, console);
    if (text == null && to.format() == Format.TABLE) {
      summarise(output);
    } else if (text == null && to.format().isPicture()) {
      output.picture(overview(), "");
    } else if (execute(
        text != null ? text : to.format() == Format.PARQUET ? "SELECT * FROM event_log" : "")) {
      Optional<SaveRequests.Request> request = statement.unwrap(SaveRequests.class).saveRequest();
      if (request.isPresent()) {
        execute("$sum(" + save(statement.getResultSet(), request.get()) + ")");
      }
      try (ResultSet rows = statement.getResultSet()) {
        output.result(rows, Objects.toString(text, ""));
      } finally {
        warn();
      }
    } else {
      long count = statement.getLargeUpdateCount();
      String scope = statement.unwrap(DeleteReport.class).deletedScope().orElseThrow();
      console
          .pipe()
          .write(("deleted " + count + " " + scope + (count == 1 ? "\n" : "s\n")).getBytes(UTF_8));
    }
  }

  /**
   * That of the whole source. A statement loads it, so that loading shows progress and can be
   * cancelled.
   */
  private Overview overview() throws SQLException {
    execute(NO_ROWS);
    return connection.unwrap(Overview.class);
  }

  private void summarise(Output output) throws SQLException, IOException {
    Overview logs = overview();
    int columns = output.screenColumns();
    if (columns > 0) {
      output.text(writer -> ScreenSummary.print(logs, columns, writer));
    } else {
      ResultSetMetaData everything = statement.getResultSet().getMetaData();
      output.text(writer -> Summary.print(logs, everything, writer));
    }
    long pairs = logs.pairCount();
    if (pairs > 0) {
      console.say(
          "note: "
              + pairs
              + " activities have both a start and a complete event, so variants and maps count"
              + " them twice and show false loops. Add --where \"lower(e:transition) = 'complete'\""
              + " to count each once, or read the table activity_instances for their service and"
              + " waiting times.");
    }
  }

  /** Writes each row as a line, and gives their number. */
  private long save(ResultSet lines, SaveRequests.Request request) throws SQLException {
    Path file;
    try {
      file = Path.of(request.file());
    } catch (InvalidPathException e) {
      throw new SQLException(
          "Cannot save to '" + request.file() + "': " + e.getReason(), "22023", e);
    }
    long[] count = {0};
    connection
        .unwrap(OutputFiles.class)
        .write(
            file,
            out -> {
              if (request.appends() && Files.isRegularFile(file)) {
                Files.copy(file, out);
              }
              Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
              for (; lines.next(); count[0]++) {
                writer.append(lines.getString(1)).append('\n');
              }
              writer.flush();
            });
    return count[0];
  }

  private boolean execute(String text) throws SQLException {
    ProgressBar bar =
        console.isErrTerminal()
            ? new ProgressBar(connection.unwrap(LoadMonitor.class), console.err())
            : null;
    try {
      return statement.execute(text);
    } finally {
      if (bar != null) {
        bar.stop();
      }
      warn();
    }
  }

  private void warn() throws SQLException {
    console.warn(statement.getWarnings());
    statement.clearWarnings();
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
