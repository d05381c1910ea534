package io.pql.engine.language.sql.function;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Preconditions;
import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.expr.Composite;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WallClock;
import io.pql.engine.relational.Expr;
import io.pql.engine.value.DateParser;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Set;

/** How values are written as text, and read from it. */
public final class SqlText {
  private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "on", "1");
  private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "off", "0");

  private SqlText() {}

  public static String of(Vector values, int i, ValueType type, WallClock clock) {
    if (values.isNull(i)) {
      return "null";
    }
    long bits = values.bits[i];
    return switch (type) {
      case BOOLEAN -> bits == 0 ? "FALSE" : "TRUE";
      case NUMBER -> ValueText.of(values.number(i));
      case DECIMAL -> Entries.decimal(values, i).toPlainString();
      case TEXT -> values.text(i);
      case TIMESTAMP ->
          ValueText.of(Instant.ofEpochMilli(clock.toLocal(bits)))
              .replace('T', ' ')
              .replace("Z", "");
      case DATE -> LocalDate.ofEpochDay(bits).toString();
      case TIME -> DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(bits * 1_000_000));
      case DURATION, DAYS -> Duration.ofMillis(bits).toString();
      case MONTHS -> "P" + bits + "M";
      case COMPOSITE -> of(Entries.composite(values, i), clock);
      default -> Long.toString(bits);
    };
  }

  private static String of(Composite all, WallClock clock) {
    StringBuilder text = new StringBuilder(all.isMap() ? "{" : "[");
    for (int k = 0; k < all.size(); k++) {
      String item = of(all.items(), k, all.type(k), clock);
      text.append(k == 0 ? "" : all.isMap() && k % 2 == 1 ? "=" : ", ")
          .append(all.type(k) == ValueType.BOOLEAN ? item.toLowerCase(Locale.ROOT) : item);
    }
    return text.append(all.isMap() ? '}' : ']').toString();
  }

  /** Sets place {@code i} of {@code out} to the value of a type that a text gives. */
  static void read(String text, ValueType type, WallClock clock, Vector out, int i) {
    String value = text.strip();
    try {
      switch (type) {
        case BOOLEAN -> out.setBoolean(i, truth(value.toLowerCase(Locale.ROOT)));
        case INTEGER -> out.setInt(i, Long.parseLong(value));
        case DECIMAL -> out.setObject(i, NumberFunctions.bounded(new BigDecimal(value)));
        case NUMBER -> out.setFloat(i, real(value));
        case TIME ->
            out.setInt(
                i,
                LocalTime.parse(value.indexOf(':') == 1 ? "0" + value : value).toNanoOfDay()
                    / 1_000_000);
        case TIMESTAMP -> out.set(i, Kinds.DATE, instant(text, clock));
        case DATE -> out.setInt(i, Readings.day(clock.toLocal(instant(text, clock))));
        default -> out.setInt(i, interval(value, type));
      }
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException | Unsupported e) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          Oddities.quote(text)
              + " is not a valid "
              + Casts.nameOf(type)
              + "; TRY_CAST gives null for such a value",
          e);
    }
  }

  private static boolean truth(String word) {
    Preconditions.checkArgument(TRUE.contains(word) || FALSE.contains(word));
    return TRUE.contains(word);
  }

  /** Not Java's syntax, in which 1d and 0x1p2 are numbers. */
  private static double real(String number) {
    return switch (number.toLowerCase(Locale.ROOT)) {
      case "infinity", "+infinity", "inf" -> Double.POSITIVE_INFINITY;
      case "-infinity", "-inf" -> Double.NEGATIVE_INFINITY;
      case "nan" -> Double.NaN;
      default -> Double.parseDouble(new BigDecimal(number).toString());
    };
  }

  private static long interval(String text, ValueType type) {
    Expr.Literal interval = Intervals.parse(text);
    Preconditions.checkArgument(
        (interval.type() == ValueType.MONTHS) == (type == ValueType.MONTHS));
    return (Long) requireNonNull(interval.value());
  }

  private static long instant(String text, WallClock clock) {
    Object time = DateParser.parseTemporal(text.strip());
    if (time == null) {
      throw Entries.badValue(
          Oddities.quote(text) + " is not a timestamp; write it as '2020-03-13 16:45:50.333'");
    }
    return time instanceof Instant instant
        ? instant.toEpochMilli()
        : clock.toInstant(((LocalDateTime) time).toInstant(ZoneOffset.UTC).toEpochMilli());
  }
}
