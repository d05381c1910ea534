package io.pql.engine.language.qql.function;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.ValueType;
import io.pql.engine.value.ValueText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A value as another type; null where it has no such form. */
final class Conversions {
  private static final int MOST_DIGITS = 400;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
  private static final String CLOCK =
      "(?<clock>\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,9})?)?)(?<zone>Z|Z?[+-]\\d\\d(:?\\d\\d)?)?";
  private static final Pattern TIME = Pattern.compile(CLOCK);
  private static final Pattern DATE =
      Pattern.compile("(?<day>\\d{4}-\\d\\d-\\d\\d)([T ]" + CLOCK + ")?");
  private static final Pattern SLOTS =
      Pattern.compile("(-?)(?:(\\d+)\\.(?=\\d+:))?(?:(\\d+):)?(?:(\\d+):)?(\\d+(?:\\.\\d+)?)");
  private static final Pattern AMOUNT =
      Pattern.compile("(?i)(-?\\d+(?:\\.\\d+)?) *(year|month|week|day|hour|minute|second)s?");

  /** The seconds in each unit of a timespan. */
  static final Map<String, Long> UNITS =
      Map.of(
          "year",
          365 * 86_400L,
          "month",
          30 * 86_400L,
          "week",
          7 * 86_400L,
          "day",
          86_400L,
          "hour",
          3600L,
          "minute",
          60L,
          "second",
          1L);

  private Conversions() {}

  static @Nullable Object convert(Object value, ValueType to, Execution execution) {
    try {
      return switch (to) {
        case TEXT -> text(value);
        case BOOLEAN ->
            value instanceof Number number
                ? (Object) (number.doubleValue() != 0)
                : value instanceof String || value instanceof Boolean
                    ? (Object) value.toString().equalsIgnoreCase("true")
                    : null;
        case TIMESTAMP ->
            value instanceof String text
                ? date(text.strip(), execution.zone())
                : value instanceof Instant ? value : null;
        case TIME -> time(value, execution);
        case DURATION -> timespan(value);
        default -> number(value, to);
      };
    } catch (ArithmeticException | DateTimeException e) {
      return null;
    }
  }

  private static @Nullable Object number(Object value, ValueType to) {
    BigDecimal exact =
        exact(
            value instanceof Boolean truth
                ? (Object) (truth ? 1L : 0L)
                : value instanceof Duration ? Boxed.shown(value) : value);
    if (exact == null || to == ValueType.DECIMAL) {
      return exact;
    }
    return to == ValueType.NUMBER
        ? (Object) exact.doubleValue()
        : (Object) exact.setScale(0, RoundingMode.DOWN).longValueExact();
  }

  /** Of a finite number, or of a text that spells one. */
  static @Nullable BigDecimal exact(Object value) {
    if (value instanceof String text) {
      return text.length() <= MOST_DIGITS && NUMBER.matcher(text.strip()).matches()
          ? new BigDecimal(text.strip())
          : null;
    } else if (value instanceof Double number) {
      return Double.isFinite(number) ? BigDecimal.valueOf(number) : null;
    }
    return value instanceof Long whole
        ? BigDecimal.valueOf(whole)
        : value instanceof BigDecimal exact ? exact : null;
  }

  static String text(Object value) {
    if (value instanceof Double number) {
      String text = ValueText.of(number + 0.0);
      return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    } else if (value instanceof BigDecimal exact) {
      return exact.setScale(Boxed.SCALE, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString();
    } else if (value instanceof LocalTime time) {
      return time.getSecond() == 0 && time.getNano() == 0 ? time + ":00" : time.toString();
    } else if (value instanceof Duration span) {
      Duration size = span.abs();
      return (span.isNegative() ? "-" : "")
          + (size.toDays() == 0 ? "" : size.toDays() + ".")
          + String.format(
              Locale.ROOT,
              "%02d:%02d:%02d",
              size.toHoursPart(),
              size.toMinutesPart(),
              size.toSecondsPart())
          + (size.toMillisPart() == 0
              ? ""
              : String.format(Locale.ROOT, ".%03d0000", size.toMillisPart()));
    }
    return value instanceof List ? Boxed.json(value) : ValueText.of(value);
  }

  private static ZoneId zone(Matcher found, ZoneId otherwise) {
    String zone = found.group("zone");
    return zone == null
        ? otherwise
        : ZoneOffset.of(zone.length() > 1 ? zone.replace("Z", "") : zone);
  }

  private static @Nullable Instant date(String text, ZoneId zone) {
    Matcher found = DATE.matcher(text);
    return !found.matches()
        ? null
        : LocalDate.parse(found.group("day"))
            .atTime(LocalTime.parse(Objects.requireNonNullElse(found.group("clock"), "00:00")))
            .atZone(zone(found, zone))
            .toInstant();
  }

  private static @Nullable LocalTime time(Object value, Execution execution) {
    Object instant = value;
    if (value instanceof String text) {
      Matcher found = TIME.matcher(text.strip());
      if (found.matches() && found.group("zone") == null) {
        return LocalTime.parse(found.group("clock"));
      }
      instant =
          !found.matches()
              ? date(text.strip(), execution.zone())
              : LocalTime.parse(found.group("clock"))
                  .atDate(LocalDate.ofInstant(execution.now(), execution.zone()))
                  .atZone(zone(found, execution.zone()))
                  .toInstant();
    }
    return instant instanceof Instant moment
        ? LocalTime.ofInstant(moment, execution.zone())
        : value instanceof LocalTime time ? time : null;
  }

  private static @Nullable Duration timespan(Object value) {
    BigDecimal seconds = value instanceof String text ? seconds(text.strip()) : exact(value);
    return seconds == null
        ? null
        : Duration.ofMillis(
            seconds.movePointRight(3).setScale(0, RoundingMode.HALF_UP).longValueExact());
  }

  private static @Nullable BigDecimal seconds(String text) {
    if (text.length() > MOST_DIGITS) {
      return null;
    }
    BigDecimal sum = BigDecimal.ZERO;
    Matcher slots = SLOTS.matcher(text);
    if (slots.matches()) {
      // Two slots are minutes and seconds, but after days they are hours and minutes.
      boolean hasThree = slots.group(4) != null;
      boolean hasHours = hasThree || slots.group(2) != null;
      List<String> units =
          List.of(
              "day",
              hasHours ? "hour" : "minute",
              "minute",
              hasHours && !hasThree ? "minute" : "second");
      for (int i = 0; i < units.size(); i++) {
        sum = sum.add(amount(Objects.requireNonNullElse(slots.group(i + 2), "0"), units.get(i)));
      }
      return text.startsWith("-") ? sum.negate() : sum;
    }
    for (String part : text.split(",", -1)) {
      Matcher found = AMOUNT.matcher(part.strip());
      if (!found.matches()) {
        return null;
      }
      sum = sum.add(amount(found.group(1), found.group(2).toLowerCase(Locale.ROOT)));
    }
    return sum;
  }

  private static BigDecimal amount(String number, String unit) {
    return new BigDecimal(number).multiply(BigDecimal.valueOf(requireNonNull(UNITS.get(unit))));
  }
}
