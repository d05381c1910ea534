package io.pql.jdbc;

import io.pql.engine.result.ColumnType;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;

/** What JDBC's metadata says of each type of column. */
record JdbcType(int code, String name, Class<?> javaClass, int precision, int displaySize) {
  static JdbcType of(ColumnType type) {
    return switch (type) {
      case VARCHAR ->
          new JdbcType(
              Types.VARCHAR,
              "VARCHAR",
              String.class,
              ColumnType.TEXT_LENGTH,
              ColumnType.TEXT_LENGTH);
      case BIGINT -> new JdbcType(Types.BIGINT, "BIGINT", Long.class, 19, 20);
      case DOUBLE -> new JdbcType(Types.DOUBLE, "DOUBLE", Double.class, 17, 25);
      case BOOLEAN -> new JdbcType(Types.BOOLEAN, "BOOLEAN", Boolean.class, 1, 5);
      case TIMESTAMP -> new JdbcType(Types.TIMESTAMP, "TIMESTAMP", Timestamp.class, 23, 24);
      case SMALLINT -> new JdbcType(Types.SMALLINT, "SMALLINT", Integer.class, 5, 6);
      case INTEGER -> new JdbcType(Types.INTEGER, "INTEGER", Integer.class, 10, 11);
      case DECIMAL -> new JdbcType(Types.DECIMAL, "DECIMAL", BigDecimal.class, 38, 40);
      case DATE -> new JdbcType(Types.DATE, "DATE", Date.class, 10, 10);
      case TIME -> new JdbcType(Types.TIME, "TIME", Time.class, 12, 12);
    };
  }

  boolean isNumber() {
    return Number.class.isAssignableFrom(javaClass);
  }

  boolean isText() {
    return code == Types.VARCHAR;
  }

  /** The digits after the point that every column of this type has. */
  int scale() {
    return code == Types.TIMESTAMP || code == Types.TIME ? 3 : 0;
  }
}
