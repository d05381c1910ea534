package io.pql.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/** A JDBC object that wraps nothing but itself. */
public abstract class SelfWrapper implements Wrapper {
  /** {@code object} as {@code type}, if it is one. */
  public static <T> T cast(Object object, @Nullable Class<T> type) throws SQLException {
    if (type == null || !type.isInstance(object)) {
      throw ErrorCode.INVALID_ARGUMENT.exception("this is not a wrapper for " + type);
    }
    return type.cast(object);
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return cast(this, type);
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) throws SQLException {
    return type != null && type.isInstance(this);
  }
}
