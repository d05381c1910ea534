package io.pql.jdbc;

import io.pql.engine.result.ColumnType;
import io.pql.engine.value.Kinds;
import java.math.BigDecimal;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parameters of a statement. Each takes the type of its value, and is VARCHAR without one. */
public final class PqlParameterMetaData extends SelfWrapper implements ParameterMetaData {
  private final List<@Nullable Object> values;

  PqlParameterMetaData(List<@Nullable Object> values) {
    this.values = values;
  }

  static void checkIndex(int index, int count) throws SQLException {
    if (index < 1 || index > count) {
      throw ErrorCode.NO_SUCH_INDEX.exception(
          "there is no parameter " + index + "; the statement has " + count);
    }
  }

  private JdbcType type(int index) throws SQLException {
    checkIndex(index, values.size());
    Object value = values.get(index - 1);
    return JdbcType.of(
        value instanceof TemporalAccessor
            ? ColumnType.TIMESTAMP
            : value instanceof BigDecimal
                ? ColumnType.DECIMAL
                : ColumnType.of(Kinds.mask(Kinds.of(value))));
  }

  @Override
  public int getParameterCount() {
    return values.size();
  }

  @Override
  public int getParameterType(int index) throws SQLException {
    return type(index).code();
  }

  @Override
  public String getParameterTypeName(int index) throws SQLException {
    return type(index).name();
  }

  @Override
  public String getParameterClassName(int index) throws SQLException {
    return type(index).javaClass().getName();
  }

  @Override
  public int getPrecision(int index) throws SQLException {
    return type(index).precision();
  }

  @Override
  public int getScale(int index) throws SQLException {
    return type(index).scale();
  }

  @Override
  public boolean isSigned(int index) throws SQLException {
    return type(index).isNumber();
  }

  @Override
  public int isNullable(int index) throws SQLException {
    checkIndex(index, values.size());
    return parameterNullable;
  }

  @Override
  public int getParameterMode(int index) throws SQLException {
    checkIndex(index, values.size());
    return parameterModeIn;
  }
}
