package io.pql.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Oddities;
import io.pql.engine.value.DateParser;
import io.pql.engine.value.ValueText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.UUID;

/** Converts the value of a column, never null, into what a getter returns. */
final class Conversions {
  private Conversions() {}

  static String toText(Object value) {
    return value instanceof String text
        ? text
        : value instanceof BigDecimal decimal ? decimal.toPlainString() : ValueText.of(value);
  }

  static boolean toBoolean(Object value) throws SQLException {
    if (value instanceof Boolean truth) {
      return truth;
    } else if (value instanceof String text
        && (text.strip().equalsIgnoreCase("true") || text.strip().equalsIgnoreCase("false"))) {
      return Boolean.parseBoolean(text.strip());
    }
    return value instanceof Double number ? number != 0 : decimal(value, "a boolean").signum() != 0;
  }

  /** A whole number within bounds. Any fraction is cut off. */
  static long toWhole(Object value, long least, long most) throws SQLException {
    if (value instanceof Long whole && whole >= least && whole <= most) {
      return whole;
    }
    BigDecimal decimal = decimal(value, "a whole number");
    if (decimal.compareTo(BigDecimal.valueOf(least).subtract(BigDecimal.ONE)) <= 0
        || decimal.compareTo(BigDecimal.valueOf(most).add(BigDecimal.ONE)) >= 0) {
      throw ErrorCode.OUT_OF_RANGE.exception(
          Oddities.quote(toText(value)) + " is not between " + least + " and " + most);
    }
    return decimal.abs().compareTo(BigDecimal.ONE) < 0 ? 0 : decimal.longValue();
  }

  static double toDouble(Object value) throws SQLException {
    return value instanceof Number number
        ? number.doubleValue()
        : decimal(value, "a number").doubleValue();
  }

  static float toFloat(Object value) throws SQLException {
    double wide = toDouble(value);
    if (Float.isInfinite((float) wide) && Double.isFinite(wide)) {
      throw ErrorCode.OUT_OF_RANGE.exception(wide + " is too large for a float");
    }
    return (float) wide;
  }

  static BigDecimal toDecimal(Object value) throws SQLException {
    return decimal(value, "a decimal");
  }

  private static BigDecimal decimal(Object value, String wanted) throws SQLException {
    if (value instanceof Boolean truth) {
      return truth ? BigDecimal.ONE : BigDecimal.ZERO;
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      throw ErrorCode.OUT_OF_RANGE.exception(number + " cannot be read as " + wanted);
    }
    try {
      return value instanceof BigDecimal decimal ? decimal : new BigDecimal(toText(value).strip());
    } catch (NumberFormatException e) {
      throw cannot(value, wanted);
    }
  }

  /** An instant. A value without a zone of its own is placed in {@code zone}. */
  static Instant toInstant(Object value, ZoneId zone) throws SQLException {
    Object temporal = value instanceof String text ? parseTemporal(text) : value;
    if (temporal instanceof Instant instant) {
      return instant;
    }
    LocalDateTime local =
        temporal instanceof LocalDate date
            ? date.atStartOfDay()
            : temporal instanceof LocalTime time
                ? time.atDate(LocalDate.EPOCH)
                : temporal instanceof LocalDateTime both ? both : null;
    if (local == null) {
      throw cannot(value, "a date or time");
    }
    return local.atZone(zone).toInstant();
  }

  /** An Instant, or a LocalDateTime if the text names no zone. */
  static Object parseTemporal(String text) throws SQLException {
    Object temporal = DateParser.parseTemporal(text);
    if (temporal == null) {
      throw cannot(text, "a date or time");
    }
    return temporal;
  }

  /** The start of the day that the value falls on in {@code zone}. */
  static Date toDate(Object value, ZoneId zone) throws SQLException {
    return new Date(
        toInstant(value, zone)
            .atZone(zone)
            .toLocalDate()
            .atStartOfDay(zone)
            .toInstant()
            .toEpochMilli());
  }

  static Time toTime(Object value, ZoneId zone) throws SQLException {
    return timeOf(toInstant(value, zone).atZone(zone).toLocalTime(), zone);
  }

  private static Time timeOf(LocalTime time, ZoneId zone) {
    return new Time(time.atDate(LocalDate.EPOCH).atZone(zone).toInstant().toEpochMilli());
  }

  static ZoneId zoneOf(Calendar calendar) {
    return calendar.getTimeZone().toZoneId();
  }

  /** The object that {@code getObject} gives for a value. */
  static Object toObject(Object value) {
    if (value instanceof Instant instant) {
      return new Timestamp(instant.toEpochMilli());
    }
    return value instanceof LocalDate date
        ? Date.valueOf(date)
        : value instanceof LocalTime time ? timeOf(time, ZoneId.systemDefault()) : value;
  }

  static <T> T to(Class<T> type, Object value, ZoneId zone) throws SQLException {
    Object converted =
        switch (type.getName()) {
          case "java.lang.Object" -> toObject(value);
          case "java.lang.String" -> toText(value);
          case "java.lang.Boolean", "boolean" -> toBoolean(value);
          case "java.lang.Byte", "byte" -> (byte) toWhole(value, Byte.MIN_VALUE, Byte.MAX_VALUE);
          case "java.lang.Short", "short" ->
              (short) toWhole(value, Short.MIN_VALUE, Short.MAX_VALUE);
          case "java.lang.Integer", "int" ->
              (int) toWhole(value, Integer.MIN_VALUE, Integer.MAX_VALUE);
          case "java.lang.Long", "long" -> toWhole(value, Long.MIN_VALUE, Long.MAX_VALUE);
          case "java.lang.Float", "float" -> toFloat(value);
          case "java.lang.Double", "double" -> toDouble(value);
          case "java.math.BigDecimal" -> toDecimal(value);
          case "java.math.BigInteger" ->
              BigInteger.valueOf(toWhole(value, Long.MIN_VALUE, Long.MAX_VALUE));
          case "[B" -> toText(value).getBytes(UTF_8);
          case "java.util.UUID" -> toUuid(value);
          case "java.sql.Timestamp", "java.util.Date" -> toObject(toInstant(value, zone));
          // These two show themselves in the JVM's zone, and must agree with a Timestamp beside
          // them.
          case "java.sql.Date" -> toDate(value, ZoneId.systemDefault());
          case "java.sql.Time" -> toTime(value, ZoneId.systemDefault());
          case "java.util.Calendar" -> GregorianCalendar.from(toInstant(value, zone).atZone(zone));
          case "java.time.Instant" -> toInstant(value, zone);
          case "java.time.ZonedDateTime" -> toInstant(value, zone).atZone(zone);
          case "java.time.OffsetDateTime" -> toInstant(value, zone).atZone(zone).toOffsetDateTime();
          case "java.time.OffsetTime" ->
              toInstant(value, zone).atZone(zone).toOffsetDateTime().toOffsetTime();
          case "java.time.LocalDateTime" -> toInstant(value, zone).atZone(zone).toLocalDateTime();
          case "java.time.LocalDate" -> toInstant(value, zone).atZone(zone).toLocalDate();
          case "java.time.LocalTime" -> toInstant(value, zone).atZone(zone).toLocalTime();
          default -> value;
        };
    if (!type.isPrimitive() && !type.isInstance(converted)) {
      throw cannot(value, type.getTypeName());
    }
    return boxed(type).cast(converted);
  }

  @SuppressWarnings("unchecked") // int.class is itself a Class<Integer>, and so on.
  private static <T> Class<T> boxed(Class<T> type) throws SQLException {
    if (type == char.class || type == void.class) {
      throw ErrorCode.BAD_CONVERSION.exception("a value cannot be read as " + type);
    }
    return (Class<T>) java.lang.invoke.MethodType.methodType(type).wrap().returnType();
  }

  private static UUID toUuid(Object value) throws SQLException {
    if (value instanceof String text
        && text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
      return UUID.fromString(text);
    }
    throw cannot(value, "a UUID");
  }

  private static SQLException cannot(Object value, String wanted) {
    return ErrorCode.BAD_CONVERSION.exception(
        Oddities.quote(toText(value)) + " cannot be read as " + wanted);
  }
}
