package io.pql.engine.session;

import io.pql.engine.EngineException;
import io.pql.engine.value.Kinds;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns what a program gives as a parameter into one of the engine's values. */
public final class ParameterValues {
  private static final int LATEST_YEAR = 999_999;

  private ParameterValues() {}

  /** Takes Java's own numbers, texts, dates and times, and arrays and collections of them. */
  public static @Nullable Object of(@Nullable Object given) {
    return of(given, other -> other);
  }

  /** The same, with {@code first} turning the caller's own classes into those, in lists too. */
  public static @Nullable Object of(@Nullable Object given, UnaryOperator<@Nullable Object> first) {
    try {
      Object value = plain(first.apply(given), first);
      if (value instanceof LocalDateTime local) {
        return checkedYear(local.getYear(), local.truncatedTo(ChronoUnit.MILLIS));
      } else if (value instanceof Instant instant) {
        return checkedYear(
            instant.atOffset(ZoneOffset.UTC).getYear(), instant.truncatedTo(ChronoUnit.MILLIS));
      } else if (value instanceof LocalTime time) {
        return time.truncatedTo(ChronoUnit.MILLIS);
      }
      return value instanceof LocalDate date ? checkedYear(date.getYear(), date) : value;
    } catch (DateTimeException e) {
      throw new EngineException(EngineException.Kind.OUT_OF_RANGE, given + " is out of range", e);
    }
  }

  private static Object checkedYear(int year, Object value) {
    if (Math.abs(year) > LATEST_YEAR) {
      throw new DateTimeException("the year has more than six digits");
    }
    return value;
  }

  @SuppressWarnings("JavaUtilDate") // JDBC and OpenXES have their timestamps as dates.
  private static @Nullable Object plain(
      @Nullable Object value, UnaryOperator<@Nullable Object> first) {
    if (value == null
        || Kinds.of(value) != Kinds.NULL
        || value instanceof LocalDateTime
        || value instanceof LocalDate
        || value instanceof LocalTime) {
      return value;
    } else if (value instanceof Number number) {
      return number(number);
    } else if (value instanceof CharSequence
        || value instanceof Character
        || value instanceof Enum<?>) {
      return value.toString();
    } else if (value instanceof java.util.Date date) {
      return Instant.ofEpochMilli(date.getTime());
    } else if (value instanceof Calendar calendar) {
      return calendar.toInstant();
    } else if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
      return Instant.from((TemporalAccessor) value);
    }
    Collection<?> items =
        value instanceof Object[] array
            ? Arrays.asList(array)
            : value instanceof Collection<?> collection ? collection : null;
    if (items == null) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          "a parameter cannot be a " + value.getClass().getTypeName());
    }
    return items.stream().map(item -> of(item, first)).toList();
  }

  private static Object number(Number number) {
    if (number instanceof Integer || number instanceof Short || number instanceof Byte) {
      return number.longValue();
    } else if (number instanceof Float) {
      // So that 0.1f is the 0.1 of a log, and not 0.10000000149.
      return Double.parseDouble(number.toString());
    }
    return number instanceof BigDecimal || number instanceof BigInteger
        ? new BigDecimal(number.toString())
        : (Object) number.doubleValue();
  }
}
