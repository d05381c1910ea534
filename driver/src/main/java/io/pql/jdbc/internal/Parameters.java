package io.pql.jdbc.internal;

import io.pql.engine.value.Kinds;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.Array;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns what a program gives as a parameter into one of the engine's values. */
final class Parameters {
  private static final int LARGEST_SCALE = 1000;

  private Parameters() {}

  /** Decimals, dates and times of day stay what they are only {@code forSql}; PQL lacks them. */
  static @Nullable Object valueOf(@Nullable Object given, boolean forSql) throws SQLException {
    try {
      Object value = plain(given, forSql);
      if (value instanceof LocalDateTime local) {
        return checkedYear(local.getYear(), local.truncatedTo(ChronoUnit.MILLIS));
      } else if (value instanceof Instant instant) {
        return checkedYear(
            instant.atOffset(ZoneOffset.UTC).getYear(), instant.truncatedTo(ChronoUnit.MILLIS));
      }
      return value;
    } catch (DateTimeException e) {
      throw ErrorCode.OUT_OF_RANGE.exception(given + " is out of range", e);
    }
  }

  private static Object checkedYear(int year, Object value) {
    if (Math.abs(year) > 999_999) {
      throw new DateTimeException("the year has more than six digits");
    }
    return value;
  }

  @SuppressWarnings("JavaUtilDate") // JDBC's own date types are what is being converted.
  private static @Nullable Object plain(@Nullable Object value, boolean forSql)
      throws SQLException {
    if (value == null || Kinds.of(value) != Kinds.NULL || value instanceof LocalDateTime) {
      return value;
    } else if (value instanceof Number number) {
      return number(number, forSql);
    } else if (value instanceof CharSequence
        || value instanceof Character
        || value instanceof Enum<?>) {
      return value.toString();
    } else if (value instanceof Date date) {
      return plain(date.toLocalDate(), forSql);
    } else if (value instanceof Time time) {
      // Time.toLocalTime drops the milliseconds.
      return plain(
          time.toLocalTime().withNano(Math.floorMod(time.getTime(), 1000) * 1_000_000), forSql);
    } else if (value instanceof LocalDate date) {
      return forSql ? date : date.atStartOfDay();
    } else if (value instanceof LocalTime time) {
      return forSql ? time : time.atDate(LocalDate.EPOCH);
    } else if (value instanceof java.util.Date date) {
      return Instant.ofEpochMilli(date.getTime());
    } else if (value instanceof Calendar calendar) {
      return calendar.toInstant();
    } else if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
      return Instant.from((TemporalAccessor) value);
    }
    return list(value instanceof Array array ? array.getArray() : value, forSql);
  }

  private static Object number(Number number, boolean forSql) {
    if (number instanceof Integer || number instanceof Short || number instanceof Byte) {
      return number.longValue();
    } else if (number instanceof Float) {
      // So that 0.1f is the 0.1 of a log, and not 0.10000000149.
      return Double.parseDouble(number.toString());
    } else if (!(number instanceof BigDecimal || number instanceof BigInteger)) {
      return number.doubleValue();
    }
    BigDecimal decimal = new BigDecimal(number.toString());
    try {
      return forSql ? decimal : (Object) decimal.longValueExact();
    } catch (ArithmeticException e) {
      return decimal.doubleValue();
    }
  }

  /** For MATCH, where a list can stand wherever a literal can. */
  private static List<@Nullable Object> list(Object value, boolean forSql) throws SQLException {
    Collection<?> items =
        value instanceof Object[] array
            ? Arrays.asList(array)
            : value instanceof Collection<?> collection ? collection : null;
    if (items == null) {
      throw ErrorCode.BAD_CONVERSION.exception(
          "a parameter cannot be a " + value.getClass().getTypeName());
    }
    List<@Nullable Object> list = new ArrayList<>();
    for (Object item : items) {
      list.add(valueOf(item, forSql));
    }
    return list;
  }

  /** A value as the one of {@link Types} that {@code setObject} asks for. */
  static @Nullable Object convert(@Nullable Object given, int targetType) throws SQLException {
    Object value = valueOf(given, true);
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
