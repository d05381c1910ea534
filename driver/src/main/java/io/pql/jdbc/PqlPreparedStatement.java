package io.pql.jdbc;

import io.pql.engine.Execution;
import io.pql.engine.language.spi.Command;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.NClob;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that is parsed once. A parameter is always a value: it never becomes text. */
public final class PqlPreparedStatement extends PqlStatement implements PreparedStatement {
  private final Command command;
  private final List<@Nullable Object> parameters;

  PqlPreparedStatement(PqlConnection connection, boolean scrollable, Command command) {
    super(connection, scrollable);
    this.command = command;
    this.parameters =
        new ArrayList<>(Collections.nCopies(command.parameterCount(), Execution.Unbound.PARAMETER));
  }

  @Override
  Command parse(@Nullable String text) throws SQLException {
    checkOpen();
    throw ErrorCode.WRONG_STATE.exception(
        "a PreparedStatement runs only the text that it was prepared with");
  }

  @Override
  public void addBatch(String text) throws SQLException {
    parse(text);
  }

  /** A copy, because rows are made later and the parameters may have changed by then. */
  private List<@Nullable Object> values() throws SQLException {
    checkOpen();
    int unset = parameters.indexOf(Execution.Unbound.PARAMETER);
    if (unset >= 0) {
      throw ErrorCode.UNSET_PARAMETER.exception("parameter " + (unset + 1) + " has no value");
    }
    return new ArrayList<>(parameters);
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return rowsOf(command, values());
  }

  @Override
  public boolean execute() throws SQLException {
    return run(command, values(), Expect.EITHER);
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return countOf(command, values());
  }

  @Override
  public int executeUpdate() throws SQLException {
    return (int) executeLargeUpdate();
  }

  @Override
  public void addBatch() throws SQLException {
    addToBatch(new Batched(command, values()));
  }

  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    ResultSet current = getResultSet();
    if (current != null && !current.isClosed()) {
      return current.getMetaData();
    }
    try {
      return command.deletes() != null
          ? null
          : new PqlResultSetMetaData(describe(command, new ArrayList<>(parameters)));
    } catch (SQLSyntaxErrorException e) {
      // A parameter cannot always be typed without its value, and null is JDBC's "cannot tell".
      if (command.language().typesNeedParameters()
          && parameters.contains(Execution.Unbound.PARAMETER)) {
        return null;
      }
      throw e;
    }
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    checkOpen();
    return new PqlParameterMetaData(new ArrayList<>(parameters));
  }

  @Override
  public void clearParameters() throws SQLException {
    checkOpen();
    Collections.fill(parameters, Execution.Unbound.PARAMETER);
  }

  private void set(int index, @Nullable Object value) throws SQLException {
    checkOpen();
    PqlParameterMetaData.checkIndex(index, parameters.size());
    parameters.set(index - 1, command.language().adapt(Parameters.valueOf(value)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int targetType) throws SQLException {
    checkOpen();
    set(index, Parameters.convert(value, targetType));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int targetType, int scale)
      throws SQLException {
    checkOpen();
    set(index, Parameters.convert(value, targetType, scale));
  }

  @Override
  public void setObject(int index, @Nullable Object value, @Nullable SQLType targetType)
      throws SQLException {
    setObject(index, value, codeOf(targetType));
  }

  private static int codeOf(@Nullable SQLType type) {
    return type instanceof JDBCType known ? known.getVendorTypeNumber() : Types.OTHER;
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType targetType, int scale)
      throws SQLException {
    setObject(index, value, codeOf(targetType), scale);
  }

  /** A timestamp is an instant, which no calendar changes. */
  @Override
  public void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar calendar)
      throws SQLException {
    set(index, value);
  }

  @Override
  public void setDate(int index, @Nullable Date value, @Nullable Calendar calendar)
      throws SQLException {
    set(
        index,
        value == null || calendar == null
            ? value
            : Parameters.inZoneOf(calendar, value).toLocalDate());
  }

  @Override
  public void setTime(int index, @Nullable Time value, @Nullable Calendar calendar)
      throws SQLException {
    set(
        index,
        value == null || calendar == null
            ? value
            : Parameters.inZoneOf(calendar, value).toLocalTime());
  }

  @Override
  public void setNull(int index, int type) throws SQLException {
    set(index, null);
  }

  @Override
  public void setNull(int index, int type, String typeName) throws SQLException {
    set(index, null);
  }

  @Override
  public void setBoolean(int index, boolean value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setByte(int index, byte value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setShort(int index, short value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setInt(int index, int value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setLong(int index, long value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setFloat(int index, float value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setDouble(int index, double value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setString(int index, @Nullable String value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setDate(int index, @Nullable Date value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setTime(int index, @Nullable Time value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value, int length)
      throws SQLException {
    set(index, Parameters.read(value, length));
  }

  @Override
  public void setArray(int index, @Nullable Array value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setNString(int index, @Nullable String value) throws SQLException {
    set(index, value);
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    set(index, Parameters.read(value, length));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    set(index, Parameters.read(value, length));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value) throws SQLException {
    set(index, Parameters.read(value, Long.MAX_VALUE));
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader value) throws SQLException {
    set(index, Parameters.read(value, Long.MAX_VALUE));
  }

  @Override
  public void setBytes(int index, byte[] value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setAsciiStream(int index, InputStream value, int length) throws SQLException {
    throw unsupported();
  }

  @Deprecated
  @Override
  public void setUnicodeStream(int index, InputStream value, int length) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setBinaryStream(int index, InputStream value, int length) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setRef(int index, Ref value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setBlob(int index, Blob value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setClob(int index, Clob value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setURL(int index, URL value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setRowId(int index, RowId value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setNClob(int index, NClob value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setClob(int index, Reader value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setBlob(int index, InputStream value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setNClob(int index, Reader value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setSQLXML(int index, SQLXML value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setAsciiStream(int index, InputStream value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setBinaryStream(int index, InputStream value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setAsciiStream(int index, InputStream value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setBinaryStream(int index, InputStream value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setClob(int index, Reader value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setBlob(int index, InputStream value) throws SQLException {
    throw unsupported();
  }

  @Override
  public void setNClob(int index, Reader value) throws SQLException {
    throw unsupported();
  }

  private SQLException unsupported() throws SQLException {
    checkOpen();
    return ErrorCode.unsupported("parameters that are binary, large objects or references");
  }
}
