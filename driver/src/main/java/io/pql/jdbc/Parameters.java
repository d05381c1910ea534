package io.pql.jdbc;

import io.pql.engine.EngineException;
import io.pql.engine.session.ParameterValues;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Array;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** Turns what a program gives as a parameter into one of the engine's values. */
final class Parameters {
  private static final int LARGEST_SCALE = 1000;

  private Parameters() {}

  static @Nullable Object valueOf(@Nullable Object given) throws SQLException {
    try {
      return ParameterValues.of(
          given instanceof Array array ? array.getArray() : given, Parameters::withoutJdbcTypes);
    } catch (EngineException e) {
      throw ErrorCode.translate(e, "");
    }
  }

  @SuppressWarnings("JavaUtilDate") // JDBC's own date types are what is being converted.
  private static @Nullable Object withoutJdbcTypes(@Nullable Object value) {
    if (value instanceof Time time) {
      // Time.toLocalTime drops the milliseconds.
      return time.toLocalTime().withNano(Math.floorMod(time.getTime(), 1000) * 1_000_000);
    }
    return value instanceof Date date ? date.toLocalDate() : value;
  }

  /** A value as the one of {@link Types} that {@code setObject} asks for. */
  static @Nullable Object convert(@Nullable Object given, int targetType) throws SQLException {
    Object value = valueOf(given);
    if (value == null) {
      return null;
    }
    return switch (targetType) {
      case Types.CHAR,
          Types.VARCHAR,
          Types.LONGVARCHAR,
          Types.NCHAR,
          Types.NVARCHAR,
          Types.LONGNVARCHAR ->
          Conversions.toText(value);
      case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT ->
          Conversions.toWhole(value, Long.MIN_VALUE, Long.MAX_VALUE);
      case Types.REAL, Types.FLOAT, Types.DOUBLE -> Conversions.toDouble(value);
      case Types.NUMERIC, Types.DECIMAL -> Conversions.toDecimal(value);
      case Types.BIT, Types.BOOLEAN -> Conversions.toBoolean(value);
      case Types.DATE -> Conversions.toDate(value, ZoneId.systemDefault()).toLocalDate();
      case Types.TIME ->
          value instanceof Instant || value instanceof LocalDateTime
              ? Conversions.to(LocalTime.class, value, ZoneId.systemDefault())
              : value;
      case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE ->
          value instanceof String text ? Conversions.parseTemporal(text) : value;
      default -> value;
    };
  }

  /** Like {@link #convert(Object, int)}, with the scale of a decimal or the length of a reader. */
  static @Nullable Object convert(@Nullable Object given, int targetType, int scaleOrLength)
      throws SQLException {
    Object value =
        convert(given instanceof Reader reader ? read(reader, scaleOrLength) : given, targetType);
    if (!(value instanceof BigDecimal decimal)
        || (targetType != Types.DECIMAL && targetType != Types.NUMERIC)) {
      return value;
    } else if (scaleOrLength < 0 || scaleOrLength > LARGEST_SCALE) {
      throw ErrorCode.INVALID_ARGUMENT.exception(
          "the scale must be from 0 to " + LARGEST_SCALE + ", not " + scaleOrLength);
    }
    return decimal.setScale(scaleOrLength, RoundingMode.HALF_UP);
  }

  @SuppressWarnings("JavaUtilDate") // JDBC's own date types are what is being converted.
  static ZonedDateTime inZoneOf(Calendar calendar, java.util.Date value) {
    return Instant.ofEpochMilli(value.getTime()).atZone(Conversions.zoneOf(calendar));
  }

  /** All the text of a reader, or its first {@code length} characters. */
  static @Nullable String read(@Nullable Reader reader, long length) throws SQLException {
    if (reader == null) {
      return null;
    }
    try {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.getBuffer()
          .substring(0, (int) Math.max(0, Math.min(length, text.getBuffer().length())));
    } catch (IOException e) {
      throw ErrorCode.IO.exception("the parameter cannot be read: " + e.getMessage(), e);
    }
  }
}
