package io.pql.engine.language.sql.function;

import io.pql.engine.Oddities;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads intervals such as {@code 1 day 02:30:00}, {@code 1.5 hours ago} and {@code PT90M}. */
public final class Intervals {
  private static final Pattern PART =
      Pattern.compile(
          "\\s*(?:([-+]?\\d{1,9}):(\\d\\d?)(?::(\\d\\d?(?:\\.\\d+)?))?|([-+]?(?:\\d+\\.?\\d*|\\.\\d+))\\s*([a-z]*))");

  private Intervals() {}

  /** A constant of the type that fits the units. */
  public static Expr.Literal parse(String text) {
    String rest = text.strip().toLowerCase(Locale.ROOT);
    if (rest.startsWith("p")) {
      String[] halves = (rest.substring(1) + " ").split("t", 2);
      rest = (halves[0].replace("m", "mon") + (halves.length > 1 ? halves[1] : "")).strip();
    }
    boolean isAgo = rest.endsWith(" ago");
    Matcher part =
        PART.matcher(isAgo ? rest.substring(0, rest.length() - " ago".length()).strip() : rest);
    Set<ValueType> types = EnumSet.noneOf(ValueType.class);
    BigDecimal amount = BigDecimal.ZERO;
    do {
      Unit unit =
          !part.lookingAt()
              ? null
              : part.group(1) != null || part.group(5).isEmpty()
                  ? Unit.SECOND
                  : Unit.find(part.group(5));
      if (unit == null) {
        throw new Unsupported(
            Oddities.quote(text) + " is not an interval; write it as '2 days 3 hours'");
      }
      types.add(unit.interval());
      amount =
          amount.add(
              (part.group(1) == null ? new BigDecimal(part.group(4)) : seconds(part))
                  .multiply(BigDecimal.valueOf(unit.length())));
    } while (part.region(part.end(), part.regionEnd()).regionStart() < part.regionEnd());
    boolean hasMonths = types.contains(ValueType.MONTHS);
    if (hasMonths && (types.size() > 1 || amount.stripTrailingZeros().scale() > 0)) {
      throw new Unsupported(
          "an interval has whole months or days and time, not both; add them one after the other,"
              + " as in t + INTERVAL '1 month' + INTERVAL '2 days'");
    }
    long bits = amount.setScale(0, RoundingMode.HALF_UP).longValueExact();
    return new Expr.Literal(
        hasMonths
            ? ValueType.MONTHS
            : types.contains(ValueType.DAYS) ? ValueType.DAYS : ValueType.DURATION,
        isAgo ? -bits : bits);
  }

  private static BigDecimal seconds(Matcher clock) {
    BigDecimal seconds =
        BigDecimal.valueOf(
                3600 * Math.abs(Long.parseLong(clock.group(1)))
                    + 60 * Long.parseLong(clock.group(2)))
            .add(new BigDecimal(Objects.requireNonNullElse(clock.group(3), "0")));
    return clock.group(1).startsWith("-") ? seconds.negate() : seconds;
  }
}
