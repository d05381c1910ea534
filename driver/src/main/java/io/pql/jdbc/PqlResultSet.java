package io.pql.jdbc;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.Execution;
import io.pql.engine.Threads;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.result.ComponentResult;
import io.pql.engine.result.LogResult;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.session.LogWriter;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The position and the life of a result set. Other threads may only close or cancel it. */
public final class PqlResultSet extends ConvertingResultSet {
  /** What an open result holds. Closing lets go of it, and so of its logs. */
  private record Open(Answer answer, RowNavigator rows) {}

  private final @Nullable PqlStatement statement;
  private final String text;
  private final List<ResultColumn> columns;
  private final ZoneId zone;
  private final Cancellation cancellation;
  private final int maxFieldSize;
  private final Map<String, Integer> indexes = new HashMap<>();

  private volatile @Nullable Open open;
  private boolean wasNull;
  private int fetchSize;
  private int fetchDirection = FETCH_FORWARD;

  PqlResultSet(@Nullable PqlStatement statement, Answer answer, RowNavigator rows)
      throws SQLException {
    this.statement = statement;
    this.text = answer.statement();
    this.columns = answer.result().columns();
    this.zone = answer.execution().zone();
    this.cancellation = answer.execution().cancellation();
    this.maxFieldSize = statement == null ? 0 : statement.getMaxFieldSize();
    this.fetchSize = statement == null ? 0 : statement.getFetchSize();
    this.open = new Open(answer, rows);
  }

  /** A result set that no statement made. */
  static ResultSet of(Result result) throws SQLException {
    Execution execution =
        Execution.start(List.of(), ZoneOffset.UTC, new Cancellation(0), Threads.NONE);
    return new PqlResultSet(
        null,
        new Answer("", result, execution),
        new RowNavigator(result, execution.cancellation(), true, 0));
  }

  private Open open() throws SQLException {
    Open current = open;
    if (current == null) {
      throw ErrorCode.NO_CURRENT_ROW.exception("the result set is closed");
    }
    return current;
  }

  Answer answer() throws SQLException {
    return open().answer();
  }

  @Override
  void checkOpen() throws SQLException {
    open();
  }

  @Override
  ZoneId zone() {
    return zone;
  }

  @Override
  @Nullable Object value(int column) throws SQLException {
    RowNavigator rows = open().rows();
    if (column < 1 || column > columns.size()) {
      throw PqlResultSetMetaData.noSuchColumn(column, columns.size());
    } else if (rows.row() == 0) {
      throw ErrorCode.NO_CURRENT_ROW.exception(
          "there is no current row; call next(), and read only while it returns true");
    }
    try {
      Object value = rows.value(column - 1);
      wasNull = value == null;
      return maxFieldSize > 0 && value instanceof String string && string.length() > maxFieldSize
          ? string.substring(0, maxFieldSize)
          : value;
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, text);
    }
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  /** Takes a label in any case, or any PQL spelling of what a column holds. */
  @Override
  public int findColumn(@Nullable String label) throws SQLException {
    checkOpen();
    Integer known = indexes.get(label);
    if (known != null) {
      return known;
    }
    int index = label == null ? 0 : indexOf(label).orElse(-1) + 1;
    if (index == 0) {
      throw ErrorCode.NO_SUCH_COLUMN.exception(
          "the result has no column '"
              + label
              + "'; it has "
              + columns.stream()
                  .limit(50)
                  .map(ResultColumn::label)
                  .collect(Collectors.joining(", ")));
    }
    indexes.put(label, index);
    return index;
  }

  /** The column with a label or a spelling, counted from 0. */
  OptionalInt indexOf(String label) {
    OptionalInt index = find(column -> column.label().equalsIgnoreCase(label));
    if (index.isPresent() || statement == null) {
      return index;
    }
    List<String> names = new ArrayList<>();
    for (QueryLanguage language : statement.connection().session().languages().all()) {
      names.addAll(language.columnNames(label));
    }
    names.add(label);
    for (String name : names) {
      index = index.isPresent() ? index : find(column -> column.name().equals(name));
    }
    return index;
  }

  private OptionalInt find(Predicate<ResultColumn> wanted) {
    for (int i = 0; i < columns.size(); i++) {
      if (wanted.test(columns.get(i))) {
        return OptionalInt.of(i);
      }
    }
    return OptionalInt.empty();
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return new PqlResultSetMetaData(columns);
  }

  // Moving

  @Override
  public boolean next() throws SQLException {
    RowNavigator rows = open().rows();
    try {
      return rows.moveBy(1);
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, text);
    }
  }

  private boolean ask(Predicate<RowNavigator> question) throws SQLException {
    RowNavigator rows = open().rows();
    try {
      return question.test(rows);
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, text);
    }
  }

  private boolean scroll(Predicate<RowNavigator> move) throws SQLException {
    checkScrollable();
    return ask(move);
  }

  private void checkScrollable() throws SQLException {
    if (!open().rows().isScrollable()) {
      throw ErrorCode.NO_CURRENT_ROW.exception(
          "this result set only goes forward; create its statement with TYPE_SCROLL_INSENSITIVE");
    }
  }

  @Override
  public boolean absolute(int row) throws SQLException {
    return scroll(rows -> rows.moveTo(row >= 0 ? row : rows.count() + 1 + row));
  }

  @Override
  public boolean relative(int count) throws SQLException {
    return scroll(rows -> rows.moveBy(count));
  }

  @Override
  public boolean previous() throws SQLException {
    return relative(-1);
  }

  @Override
  public boolean first() throws SQLException {
    return absolute(1);
  }

  @Override
  public boolean last() throws SQLException {
    return absolute(-1);
  }

  @Override
  public void beforeFirst() throws SQLException {
    absolute(0);
  }

  @Override
  public void afterLast() throws SQLException {
    scroll(rows -> rows.moveTo(Long.MAX_VALUE));
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    return ask(RowNavigator::isBeforeFirst);
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    return ask(RowNavigator::isAfterLast);
  }

  @Override
  public boolean isFirst() throws SQLException {
    return getRow() == 1;
  }

  @Override
  public boolean isLast() throws SQLException {
    return ask(RowNavigator::isLast);
  }

  @Override
  public int getRow() throws SQLException {
    return (int) Math.min(open().rows().row(), Integer.MAX_VALUE);
  }

  // Closing

  void cancel() {
    cancellation.cancel();
  }

  /** Closes this for its statement, which need not be told. */
  void release() {
    Open current = open;
    open = null;
    cancel();
    if (current != null) {
      current.rows().close();
    }
  }

  @Override
  public void close() {
    boolean wasOpen = open != null;
    release();
    if (wasOpen && statement != null) {
      statement.resultClosed();
    }
  }

  @Override
  public boolean isClosed() {
    return open == null;
  }

  // The rest

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (type == Overview.class && statement != null) {
      return type.cast(LogOverview.of(this, statement.connection().session()));
    } else if (type == JsonRows.class && isWrapperFor(type)) {
      return type.cast((JsonRows) () -> requireNonNull(getString(1)));
    } else if (type != XesExport.class) {
      return super.unwrap(type);
    } else if (!isWrapperFor(type)) {
      throw ErrorCode.INVALID_ARGUMENT.exception(
          "a result of SQL is a log only if it has a log_id, trace_id or event_id, unchanged, from"
              + " the tables of one schema");
    }
    PqlConnection connection = requireNonNull(statement).connection();
    ZoneId zone = Objects.requireNonNullElse(connection.session().options().zone(), ZoneOffset.UTC);
    return type.cast(new ResultExport(this, connection.storage(), zone, new LogWriter.Counts()));
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) throws SQLException {
    if (type == Overview.class) {
      return answer().result() instanceof ComponentResult
          || (indexOf("scope").isPresent() && indexOf("e:name").isPresent());
    } else if (type == JsonRows.class) {
      return answer().result().isJson();
    }
    return type == XesExport.class
        ? answer().result() instanceof LogResult
        : super.isWrapperFor(type);
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    checkOpen();
    return statement;
  }

  /** None: all are on the statement. */
  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return null;
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkOpen();
  }

  @Override
  public int getType() throws SQLException {
    return open().rows().isScrollable() ? TYPE_SCROLL_INSENSITIVE : TYPE_FORWARD_ONLY;
  }

  @Override
  public int getHoldability() throws SQLException {
    checkOpen();
    return HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    checkOpen();
    if (PqlStatement.checkDirection(direction) != FETCH_FORWARD) {
      checkScrollable();
    }
    fetchDirection = direction;
  }

  @Override
  public int getFetchDirection() throws SQLException {
    checkOpen();
    return fetchDirection;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    checkOpen();
    PqlConnection.checkNotNegative(rows, "the fetch size");
    fetchSize = rows;
  }

  @Override
  public int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }
}
