package io.pql.jdbc;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.journal.WholeFile;
import io.pql.engine.language.spi.Command;
import io.pql.engine.session.FileStorage;
import io.pql.engine.session.Session;
import io.pql.engine.tables.Schemas;
import io.pql.grammar.WordScanner;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Struct;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Properties;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A connection. Any number of threads may use it at once, each with statements of its own. */
public final class PqlConnection extends SelfWrapper
    implements Connection, LoadMonitor, OutputFiles, Syntax {
  private final Settings settings;
  private final FileStorage storage;
  private final Session session;
  private final Warnings warnings = new Warnings();

  /** Weak, so that statements which a program forgets to close do not keep their logs for ever. */
  private final Set<PqlStatement> statements =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final AtomicBoolean closed = new AtomicBoolean();

  /** For work that belongs to no statement, such as a commit that waits for a lock. */
  private final Cancellation untilAborted = new Cancellation(0);

  private final Properties clientInfo = new Properties();
  private volatile int networkTimeout;

  PqlConnection(Settings settings) throws SQLException {
    this.settings = settings;
    this.storage = open(settings);
    try {
      this.session =
          new Session(storage, settings.languages, settings.language, settings.queryOptions);
    } catch (EngineException e) {
      throw ErrorCode.translate(e, "");
    }
    for (String warning : settings.warnings) {
      warnings.add(warning);
    }
  }

  private static FileStorage open(Settings settings) throws SQLException {
    try {
      return new FileStorage(settings.path, settings.options, settings.readOnly);
    } catch (IOException e) {
      throw ErrorCode.CANNOT_CONNECT.exception(
          "cannot connect to "
              + settings.path
              + ": "
              + (e instanceof NoSuchFileException
                  ? "the path does not exist; the URL must name a directory of logs, or one log"
                  : EngineException.reason(e)),
          e);
    }
  }

  FileStorage storage() {
    return storage;
  }

  boolean hasSafeDelete() {
    return settings.safeDelete;
  }

  Command parse(@Nullable String text) throws SQLException {
    if (text == null) {
      throw ErrorCode.INVALID_ARGUMENT.exception("the statement is null");
    }
    try {
      return session.parse(text);
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, text);
    }
  }

  Session session() {
    return session;
  }

  String url() {
    return settings.url;
  }

  void checkOpen() throws SQLException {
    if (closed.get()) {
      throw ErrorCode.CONNECTION_CLOSED.exception("the connection is closed");
    }
  }

  /** Runs work that belongs to no statement. Its warnings become the connection's. */
  <T> T run(Function<Execution, T> work) throws SQLException {
    checkOpen();
    Execution execution = session.start(untilAborted);
    try {
      return work.apply(execution);
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, "");
    } finally {
      warnings.addAll(execution);
    }
  }

  /** Runs {@code work} on the schemas as they are now. */
  <T> T readSchemas(Function<Schemas, T> work) throws SQLException {
    return run(
        execution -> session.read(execution, environment -> work.apply(environment.schemas())));
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return type == Overview.class
        ? type.cast(
            run(
                execution ->
                    new LogOverview(session.profile(execution), new Answer.Clock("", execution))))
        : super.unwrap(type);
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) throws SQLException {
    return type == Overview.class || super.isWrapperFor(type);
  }

  @Override
  public int endOfStatement(String script) {
    return session.endOfStatement(script);
  }

  @Override
  public SortedSet<String> keywords() {
    SortedSet<String> words = new TreeSet<>();
    session.languages().all().forEach(language -> words.addAll(language.keywords()));
    return words;
  }

  @Override
  public boolean isBlank(String text) {
    return !new WordScanner(text, 0, WordScanner.Quoting.PLAIN).next();
  }

  @Override
  public boolean isSourceLog(Path file) throws SQLException {
    return run(execution -> storage.holds(file, execution));
  }

  @Override
  public void write(Path file, Content content) throws SQLException {
    run(
        execution -> {
          storage.checkOutput(file, execution);
          return file;
        });
    try {
      WholeFile.write(
          file,
          out -> {
            try {
              content.writeTo(out);
            } catch (SQLException e) {
              throw new IOException(e);
            }
          });
    } catch (IOException e) {
      throw e.getCause() instanceof SQLException sql
          ? sql
          : ErrorCode.translate(EngineException.io("cannot write " + file, e), "");
    }
  }

  void forget(PqlStatement statement) {
    statements.remove(statement);
  }

  @Override
  public OptionalDouble loadProgress() {
    return storage.loadProgress();
  }

  // Statements

  @Override
  public Statement createStatement() throws SQLException {
    return createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
  }

  @Override
  public Statement createStatement(int type, int concurrency) throws SQLException {
    return createStatement(type, concurrency, ResultSet.HOLD_CURSORS_OVER_COMMIT);
  }

  @Override
  public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
    return register(new PqlStatement(this, isScrollable(type, concurrency, holdability)));
  }

  @Override
  public PreparedStatement prepareStatement(String text) throws SQLException {
    return prepareStatement(text, ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
  }

  @Override
  public PreparedStatement prepareStatement(String text, int type, int concurrency)
      throws SQLException {
    return prepareStatement(text, type, concurrency, ResultSet.HOLD_CURSORS_OVER_COMMIT);
  }

  @Override
  public PreparedStatement prepareStatement(String text, int type, int concurrency, int holdability)
      throws SQLException {
    return register(
        new PqlPreparedStatement(this, isScrollable(type, concurrency, holdability), parse(text)));
  }

  // Nothing here generates keys, and JDBC ignores the request for statements that cannot.

  @Override
  public PreparedStatement prepareStatement(String text, int autoGeneratedKeys)
      throws SQLException {
    return prepareStatement(text);
  }

  @Override
  public PreparedStatement prepareStatement(String text, int[] keyColumns) throws SQLException {
    return prepareStatement(text);
  }

  @Override
  public PreparedStatement prepareStatement(String text, String[] keyColumns) throws SQLException {
    return prepareStatement(text);
  }

  private <T extends PqlStatement> T register(T statement) {
    statements.add(statement);
    return statement;
  }

  /** Some clients ask for more than the metadata offers, so that is a warning and not an error. */
  private boolean isScrollable(int type, int concurrency, int holdability) throws SQLException {
    checkOpen();
    if (type < ResultSet.TYPE_FORWARD_ONLY
        || type > ResultSet.TYPE_SCROLL_SENSITIVE
        || (concurrency != ResultSet.CONCUR_READ_ONLY
            && concurrency != ResultSet.CONCUR_UPDATABLE)) {
      throw ErrorCode.INVALID_ARGUMENT.exception(
          "there is no result set of type " + type + " and concurrency " + concurrency);
    }
    if (type == ResultSet.TYPE_SCROLL_SENSITIVE) {
      warnings.add(
          "results keep their snapshot, so TYPE_SCROLL_INSENSITIVE is used instead of"
              + " TYPE_SCROLL_SENSITIVE");
    }
    if (concurrency == ResultSet.CONCUR_UPDATABLE) {
      warnings.add(
          "results cannot be edited, so CONCUR_READ_ONLY is used instead of CONCUR_UPDATABLE");
    }
    setHoldability(holdability);
    return type != ResultSet.TYPE_FORWARD_ONLY;
  }

  @Override
  public String nativeSQL(String text) throws SQLException {
    checkOpen();
    return text;
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return new PqlDatabaseMetaData(this);
  }

  // Transactions

  @Override
  public void setAutoCommit(boolean on) throws SQLException {
    run(
        execution -> {
          storage.setAutoCommit(on, execution);
          return on;
        });
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    checkOpen();
    return storage.isAutoCommit();
  }

  @Override
  public void commit() throws SQLException {
    checkInTransaction("commit");
    run(
        execution -> {
          storage.commit(execution);
          return true;
        });
  }

  @Override
  public void rollback() throws SQLException {
    checkInTransaction("roll back");
    storage.rollback();
  }

  private void checkInTransaction(String action) throws SQLException {
    if (getAutoCommit()) {
      throw ErrorCode.NO_TRANSACTION.exception(
          "there is nothing to " + action + " while auto-commit is on");
    }
  }

  @Override
  public void setTransactionIsolation(int level) throws SQLException {
    checkOpen();
    if (level != TRANSACTION_READ_UNCOMMITTED
        && level != TRANSACTION_READ_COMMITTED
        && level != TRANSACTION_REPEATABLE_READ) {
      throw ErrorCode.INVALID_ARGUMENT.exception(
          "the isolation level "
              + level
              + " is not available; use READ_COMMITTED or REPEATABLE_READ");
    }
    storage.setRepeatableRead(level == TRANSACTION_REPEATABLE_READ);
  }

  @Override
  public int getTransactionIsolation() throws SQLException {
    checkOpen();
    return storage.isRepeatableRead() ? TRANSACTION_REPEATABLE_READ : TRANSACTION_READ_COMMITTED;
  }

  @Override
  public void setReadOnly(boolean on) throws SQLException {
    checkOpen();
    storage.setReadOnly(on);
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    checkOpen();
    return storage.isReadOnly();
  }

  @Override
  public void setHoldability(int holdability) throws SQLException {
    checkOpen();
    if (holdability == ResultSet.CLOSE_CURSORS_AT_COMMIT) {
      warnings.add("results stay open over a commit, so HOLD_CURSORS_OVER_COMMIT is used");
    } else if (holdability != ResultSet.HOLD_CURSORS_OVER_COMMIT) {
      throw ErrorCode.INVALID_ARGUMENT.exception("there is no holdability " + holdability);
    }
  }

  @Override
  public int getHoldability() throws SQLException {
    checkOpen();
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  // Closing

  /** Stops running statements and rolls back. */
  @Override
  public void close() {
    if (stop()) {
      release();
    }
  }

  private void release() {
    storage.close();
    session.close();
  }

  /** Marks the connection closed, if it was open, and cancels its statements. Never waits. */
  private boolean stop() {
    boolean wasOpen = closed.compareAndSet(false, true);
    for (PqlStatement statement : statements.toArray(new PqlStatement[0])) {
      statement.close();
    }
    return wasOpen;
  }

  @Override
  public void abort(@Nullable Executor executor) throws SQLException {
    if (executor == null) {
      throw ErrorCode.INVALID_ARGUMENT.exception("the executor is null");
    }
    untilAborted.cancel();
    try {
      if (stop()) {
        executor.execute(this::release);
      }
    } catch (RuntimeException e) {
      throw ErrorCode.INVALID_ARGUMENT.exception(
          "the connection is closed, but the executor refused to release it: " + e, e);
    }
  }

  @Override
  public boolean isClosed() {
    return closed.get();
  }

  @Override
  public boolean isValid(int timeout) throws SQLException {
    checkNotNegative(timeout, "the timeout");
    return !isClosed();
  }

  static void checkNotNegative(long value, String what) throws SQLException {
    if (value < 0) {
      throw ErrorCode.INVALID_ARGUMENT.exception(what + " cannot be negative, but is " + value);
    }
  }

  // Settings

  @Override
  public void setSchema(@Nullable String name) throws SQLException {
    String wanted = name == null ? Schemas.ALL_LOGS : name;
    session.setSchema(
        readSchemas(Schemas::names).stream()
            .filter(wanted::equalsIgnoreCase)
            .findFirst()
            .orElseThrow(
                () ->
                    ErrorCode.NO_SUCH_SCHEMA.exception(
                        "there is no schema '"
                            + wanted
                            + "'; the schemas are xes and the names of the logs' files")));
  }

  @Override
  public String getSchema() throws SQLException {
    checkOpen();
    return session.schema();
  }

  /** Ignored, as JDBC asks of a driver without catalogs. */
  @Override
  public void setCatalog(@Nullable String catalog) throws SQLException {
    checkOpen();
  }

  @Override
  public @Nullable String getCatalog() throws SQLException {
    checkOpen();
    return null;
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return warnings.chain();
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkOpen();
    warnings.clear();
  }

  /** Only remembered: the driver has no network to wait for. */
  @Override
  public void setNetworkTimeout(@Nullable Executor executor, int milliseconds) throws SQLException {
    checkOpen();
    checkNotNegative(milliseconds, "the timeout");
    networkTimeout = milliseconds;
  }

  @Override
  public int getNetworkTimeout() throws SQLException {
    checkOpen();
    return networkTimeout;
  }

  @Override
  public void setClientInfo(@Nullable String name, @Nullable String value)
      throws SQLClientInfoException {
    checkOpenForClientInfo();
    if (name != null && value != null) {
      clientInfo.setProperty(name, value);
    } else if (name != null) {
      clientInfo.remove(name);
    }
  }

  @Override
  public void setClientInfo(@Nullable Properties properties) throws SQLClientInfoException {
    checkOpenForClientInfo();
    clientInfo.clear();
    if (properties != null) {
      clientInfo.putAll(properties);
    }
  }

  private void checkOpenForClientInfo() throws SQLClientInfoException {
    try {
      checkOpen();
    } catch (SQLException e) {
      throw new SQLClientInfoException(e.getMessage(), e.getSQLState(), Map.of(), e);
    }
  }

  @Override
  public @Nullable String getClientInfo(@Nullable String name) throws SQLException {
    checkOpen();
    return name == null ? null : clientInfo.getProperty(name);
  }

  @Override
  public Properties getClientInfo() throws SQLException {
    checkOpen();
    return (Properties) clientInfo.clone();
  }

  @Override
  public Map<String, Class<?>> getTypeMap() throws SQLException {
    checkOpen();
    return new HashMap<>();
  }

  @Override
  public void setTypeMap(@Nullable Map<String, Class<?>> map) throws SQLException {
    checkOpen();
    if (map != null && !map.isEmpty()) {
      throw unsupported("user-defined types");
    }
  }

  // What the driver does not have

  private SQLException unsupported(String feature) throws SQLException {
    checkOpen();
    return ErrorCode.unsupported(feature);
  }

  @Override
  public CallableStatement prepareCall(String text) throws SQLException {
    throw unsupported("stored procedures");
  }

  @Override
  public CallableStatement prepareCall(String text, int type, int concurrency) throws SQLException {
    throw unsupported("stored procedures");
  }

  @Override
  public CallableStatement prepareCall(String text, int type, int concurrency, int holdability)
      throws SQLException {
    throw unsupported("stored procedures");
  }

  @Override
  public Savepoint setSavepoint() throws SQLException {
    throw unsupported("savepoints");
  }

  @Override
  public Savepoint setSavepoint(String name) throws SQLException {
    throw unsupported("savepoints");
  }

  @Override
  public void rollback(Savepoint savepoint) throws SQLException {
    throw unsupported("savepoints");
  }

  @Override
  public void releaseSavepoint(Savepoint savepoint) throws SQLException {
    throw unsupported("savepoints");
  }

  @Override
  public Clob createClob() throws SQLException {
    throw unsupported("large objects");
  }

  @Override
  public Blob createBlob() throws SQLException {
    throw unsupported("large objects");
  }

  @Override
  public NClob createNClob() throws SQLException {
    throw unsupported("large objects");
  }

  @Override
  public SQLXML createSQLXML() throws SQLException {
    throw unsupported("large objects");
  }

  @Override
  public Array createArrayOf(String type, Object[] items) throws SQLException {
    throw unsupported("SQL arrays; give setObject a List");
  }

  @Override
  public Struct createStruct(String type, Object[] attributes) throws SQLException {
    throw unsupported("user-defined types");
  }
}
