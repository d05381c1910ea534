package io.pql.jdbc;

import io.pql.engine.Cancellation;
import io.pql.engine.Execution;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.session.Session;
import io.pql.grammar.Scope;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A statement. Every way of executing it goes through {@link #run}. */
public class PqlStatement extends SelfWrapper implements Statement, DeleteReport, SaveRequests {
  /** What the caller is prepared for. */
  enum Expect {
    ROWS,
    COUNT,
    EITHER
  }

  /** A statement of a batch, with its parameters. */
  record Batched(Command command, List<@Nullable Object> parameters) {}

  private final PqlConnection connection;
  private final boolean scrollable;
  private final Warnings warnings = new Warnings();

  /** The run of the last query, whose rows can raise more warnings as they are read. */
  private volatile @Nullable Execution lastQuery;

  private final List<Batched> batch = new ArrayList<>();

  /** Results that {@link #KEEP_CURRENT_RESULT} left open. */
  private final List<PqlResultSet> kept = new CopyOnWriteArrayList<>();

  private volatile @Nullable Cancellation running;
  private volatile @Nullable PqlResultSet result;
  private volatile boolean closed;
  private long updateCount = -1;
  private String deletedScope = "";
  private boolean acceptsSaving;
  private @Nullable Request saveRequest;
  private long maxRows;
  private int maxFieldSize;
  private int timeoutSeconds;
  private int fetchSize;
  private int fetchDirection = ResultSet.FETCH_FORWARD;
  private boolean poolable = this instanceof PreparedStatement;
  private boolean closeOnCompletion;

  PqlStatement(PqlConnection connection, boolean scrollable) {
    this.connection = connection;
    this.scrollable = scrollable;
  }

  final PqlConnection connection() {
    return connection;
  }

  final void checkOpen() throws SQLException {
    connection.checkOpen();
    if (closed) {
      throw ErrorCode.WRONG_STATE.exception("the statement is closed");
    }
  }

  /** Parses the text given to one of the execute methods. */
  Command parse(@Nullable String text) throws SQLException {
    reset();
    return connection.parse(text);
  }

  private void reset() throws SQLException {
    checkOpen();
    closeResults();
    warnings.clear();
    lastQuery = null;
  }

  /** Runs a statement, and tells whether it gave rows. */
  final boolean run(Command command, List<@Nullable Object> parameters, Expect expect)
      throws SQLException {
    reset();
    return runNext(command, parameters, expect);
  }

  private boolean runNext(Command command, List<@Nullable Object> parameters, Expect expect)
      throws SQLException {
    saveRequest = null;
    Scope delete = command.deletes();
    if (delete != null && expect == Expect.ROWS) {
      throw ErrorCode.NOT_A_QUERY.exception(
          "executeQuery cannot run a delete; nothing was deleted. Use executeUpdate");
    } else if (delete == null && expect == Expect.COUNT) {
      throw ErrorCode.NOT_AN_UPDATE.exception(
          "this statement gives rows and deletes nothing; use executeQuery");
    } else if (parameters.size() < command.parameterCount()) {
      throw ErrorCode.UNSET_PARAMETER.exception(
          "the statement has a ? parameter; use a PreparedStatement to give it a value");
    }
    Session session = connection.session();
    Execution execution = start(command, parameters);
    try {
      if (delete != null) {
        // A caller of execute may be a tool that has cut the statement short.
        boolean mustBeBounded = expect == Expect.EITHER && connection.hasSafeDelete();
        updateCount = session.delete(command, mustBeBounded, execution);
        deletedScope = delete.toString();
        return false;
      }
      lastQuery = execution;
      Answer answer =
          new Answer(
              command.text(),
              session.query(withoutSaving(command, execution), execution),
              execution);
      result =
          new PqlResultSet(
              this,
              answer,
              new RowNavigator(answer.result(), execution.cancellation(), scrollable, maxRows));
      return true;
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, command.text());
    } finally {
      warnings.addAll(execution);
      running = null;
    }
  }

  /** The statement itself or, if it may save, the one that gives its lines. */
  private Command withoutSaving(Command command, Execution execution) {
    ParsedStatement.Saving saving =
        acceptsSaving ? ((ParsedStatement.Reading) command.statement()).saving() : null;
    if (saving == null) {
      return command;
    }
    saveRequest =
        new Request(
            connection
                .session()
                .onlyText(
                    new Command(command.text(), command.language(), saving.file()),
                    "the name of a file",
                    execution),
            saving.appends());
    return new Command(command.text(), command.language(), saving.lines());
  }

  @Override
  public void acceptSaving() {
    acceptsSaving = true;
  }

  @Override
  public Optional<Request> saveRequest() {
    return Optional.ofNullable(saveRequest);
  }

  /** The columns that a statement would give, without running it. */
  final List<ResultColumn> describe(Command command, List<@Nullable Object> parameters)
      throws SQLException {
    try {
      return connection.session().query(command, start(command, parameters)).columns();
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, command.text());
    } finally {
      running = null;
    }
  }

  private Execution start(Command command, List<@Nullable Object> parameters) throws SQLException {
    Cancellation cancellation = new Cancellation(timeoutSeconds);
    running = cancellation;
    // If another thread has just closed this statement, it may not have seen what to cancel.
    checkOpen();
    return connection.session().start(command, parameters, cancellation);
  }

  final ResultSet rowsOf(Command command, List<@Nullable Object> parameters) throws SQLException {
    run(command, parameters, Expect.ROWS);
    PqlResultSet rows = result;
    if (rows == null) {
      throw ErrorCode.WRONG_STATE.exception("the statement was closed while it ran");
    }
    return rows;
  }

  final long countOf(Command command, List<@Nullable Object> parameters) throws SQLException {
    run(command, parameters, Expect.COUNT);
    return updateCount;
  }

  @Override
  public ResultSet executeQuery(String text) throws SQLException {
    return rowsOf(parse(text), List.of());
  }

  @Override
  public boolean execute(String text) throws SQLException {
    return run(parse(text), List.of(), Expect.EITHER);
  }

  @Override
  public long executeLargeUpdate(String text) throws SQLException {
    return countOf(parse(text), List.of());
  }

  /** The cast is safe: a source has fewer components than an int can count. */
  @Override
  public int executeUpdate(String text) throws SQLException {
    return (int) executeLargeUpdate(text);
  }

  // Nothing here generates keys, and JDBC ignores the request for statements that cannot.

  @Override
  public boolean execute(String text, int autoGeneratedKeys) throws SQLException {
    return execute(text);
  }

  @Override
  public boolean execute(String text, int[] keyColumns) throws SQLException {
    return execute(text);
  }

  @Override
  public boolean execute(String text, String[] keyColumns) throws SQLException {
    return execute(text);
  }

  @Override
  public int executeUpdate(String text, int autoGeneratedKeys) throws SQLException {
    return executeUpdate(text);
  }

  @Override
  public int executeUpdate(String text, int[] keyColumns) throws SQLException {
    return executeUpdate(text);
  }

  @Override
  public int executeUpdate(String text, String[] keyColumns) throws SQLException {
    return executeUpdate(text);
  }

  @Override
  public long executeLargeUpdate(String text, int autoGeneratedKeys) throws SQLException {
    return executeLargeUpdate(text);
  }

  @Override
  public long executeLargeUpdate(String text, int[] keyColumns) throws SQLException {
    return executeLargeUpdate(text);
  }

  @Override
  public long executeLargeUpdate(String text, String[] keyColumns) throws SQLException {
    return executeLargeUpdate(text);
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    checkOpen();
    return PqlResultSet.of(new ListResult(""));
  }

  // Batches

  @Override
  public void addBatch(String text) throws SQLException {
    checkOpen();
    addToBatch(new Batched(connection.parse(text), List.of()));
  }

  final void addToBatch(Batched statement) {
    batch.add(statement);
  }

  @Override
  public void clearBatch() throws SQLException {
    checkOpen();
    batch.clear();
  }

  /** Stops at the first failure. With auto-commit on, the deletes before it stay. */
  @Override
  public long[] executeLargeBatch() throws SQLException {
    reset();
    long[] counts = new long[batch.size()];
    int done = 0;
    try {
      for (; done < counts.length; done++) {
        runNext(batch.get(done).command(), batch.get(done).parameters(), Expect.COUNT);
        counts[done] = updateCount;
      }
      return counts;
    } catch (SQLException e) {
      throw new BatchUpdateException(
          "statement " + (done + 1) + " of the batch failed: " + e.getMessage(),
          e.getSQLState(),
          0,
          Arrays.copyOf(counts, done),
          e);
    } finally {
      batch.clear();
      updateCount = -1;
    }
  }

  @Override
  public int[] executeBatch() throws SQLException {
    return Arrays.stream(executeLargeBatch()).mapToInt(count -> (int) count).toArray();
  }

  // Results

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return result;
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return updateCount;
  }

  @Override
  public Optional<String> deletedScope() throws SQLException {
    return getLargeUpdateCount() < 0 ? Optional.empty() : Optional.of(deletedScope);
  }

  @Override
  public int getUpdateCount() throws SQLException {
    return (int) getLargeUpdateCount();
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    return getMoreResults(CLOSE_CURRENT_RESULT);
  }

  @Override
  public boolean getMoreResults(int current) throws SQLException {
    checkOpen();
    if (current < CLOSE_CURRENT_RESULT || current > CLOSE_ALL_RESULTS) {
      throw ErrorCode.INVALID_ARGUMENT.exception("getMoreResults does not take " + current);
    }
    PqlResultSet rows = result;
    if (current == KEEP_CURRENT_RESULT && rows != null) {
      kept.add(rows);
    } else if (current == CLOSE_ALL_RESULTS) {
      closeResults();
    } else if (rows != null) {
      rows.release();
    }
    result = null;
    updateCount = -1;
    return false;
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    Execution reading = lastQuery;
    if (reading != null) {
      warnings.addAll(reading);
    }
    return warnings.chain();
  }

  @Override
  public void clearWarnings() throws SQLException {
    getWarnings();
    warnings.clear();
  }

  // Stopping

  /** Stops the statement while it runs, and also while its rows are being read. */
  @Override
  public void cancel() throws SQLException {
    checkOpen();
    stop();
  }

  private void stop() {
    Cancellation cancellation = running;
    PqlResultSet rows = result;
    if (cancellation != null) {
      cancellation.cancel();
    }
    if (rows != null) {
      rows.cancel();
    }
  }

  private void closeResults() {
    PqlResultSet rows = result;
    if (rows != null) {
      rows.release();
    }
    for (PqlResultSet other : kept) {
      other.release();
    }
    kept.clear();
    result = null;
    updateCount = -1;
  }

  /** The program has closed one of this statement's results. */
  final void resultClosed() {
    if (closeOnCompletion) {
      close();
    }
  }

  @Override
  public void close() {
    closed = true;
    stop();
    closeResults();
    connection.forget(this);
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public void closeOnCompletion() throws SQLException {
    checkOpen();
    closeOnCompletion = true;
  }

  // Settings

  @Override
  public void setMaxRows(int max) throws SQLException {
    setLargeMaxRows(max);
  }

  @Override
  public int getMaxRows() throws SQLException {
    return (int) Math.min(getLargeMaxRows(), Integer.MAX_VALUE);
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    checkOpen();
    fetchDirection = checkDirection(direction);
  }

  static int checkDirection(int direction) throws SQLException {
    if (direction < ResultSet.FETCH_FORWARD || direction > ResultSet.FETCH_UNKNOWN) {
      throw ErrorCode.INVALID_ARGUMENT.exception("there is no fetch direction " + direction);
    }
    return direction;
  }

  @Override
  public void setPoolable(boolean on) throws SQLException {
    checkOpen();
    poolable = on;
  }

  /** Ignored: SQL's parser takes JDBC escapes in any case, and PQL has none. */
  @Override
  public void setEscapeProcessing(boolean on) throws SQLException {
    checkOpen();
  }

  /** Ignored, as JDBC asks of a driver without positioned updates. */
  @Override
  public void setCursorName(String name) throws SQLException {
    checkOpen();
  }

  @Override
  public void setLargeMaxRows(long value) throws SQLException {
    checkOpen();
    PqlConnection.checkNotNegative(value, "the maximum of rows");
    maxRows = value;
  }

  @Override
  public long getLargeMaxRows() throws SQLException {
    checkOpen();
    return maxRows;
  }

  @Override
  public void setMaxFieldSize(int value) throws SQLException {
    checkOpen();
    PqlConnection.checkNotNegative(value, "the maximum field size");
    maxFieldSize = value;
  }

  @Override
  public int getMaxFieldSize() throws SQLException {
    checkOpen();
    return maxFieldSize;
  }

  @Override
  public void setQueryTimeout(int value) throws SQLException {
    checkOpen();
    PqlConnection.checkNotNegative(value, "the timeout");
    timeoutSeconds = value;
  }

  @Override
  public int getQueryTimeout() throws SQLException {
    checkOpen();
    return timeoutSeconds;
  }

  @Override
  public void setFetchSize(int value) throws SQLException {
    checkOpen();
    PqlConnection.checkNotNegative(value, "the fetch size");
    fetchSize = value;
  }

  @Override
  public int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public int getFetchDirection() throws SQLException {
    checkOpen();
    return fetchDirection;
  }

  @Override
  public boolean isPoolable() throws SQLException {
    checkOpen();
    return poolable;
  }

  @Override
  public boolean isCloseOnCompletion() throws SQLException {
    checkOpen();
    return closeOnCompletion;
  }

  @Override
  public int getResultSetType() throws SQLException {
    checkOpen();
    return scrollable ? ResultSet.TYPE_SCROLL_INSENSITIVE : ResultSet.TYPE_FORWARD_ONLY;
  }

  @Override
  public int getResultSetConcurrency() throws SQLException {
    checkOpen();
    return ResultSet.CONCUR_READ_ONLY;
  }

  @Override
  public int getResultSetHoldability() throws SQLException {
    checkOpen();
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public Connection getConnection() throws SQLException {
    checkOpen();
    return connection;
  }
}
