package io.pql.engine.language.qql.function;

import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.expr.ValueType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.TextStyle;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The format strings of .NET, in its invariant culture. */
public final class FormatStrings {
  private static final Pattern STANDARD = Pattern.compile("([a-zA-Z])(\\d{0,2})");
  private static final Pattern PLACES = Pattern.compile("[0#.]([0#,.]*[0#])?,*\\.?");
  private static final Pattern PIECE =
      Pattern.compile("(?s)\\\\.|'[^']*+'|\"[^\"]*+\"|([a-zA-Z])\\1*+|.");
  private static final Map<String, String> DATES =
      Map.of(
          "d",
          "MM/dd/yyyy",
          "D",
          "dddd, dd MMMM yyyy",
          "t",
          "HH:mm",
          "T",
          "HH:mm:ss",
          "g",
          "MM/dd/yyyy HH:mm",
          "G",
          "MM/dd/yyyy HH:mm:ss",
          "s",
          "yyyy-MM-ddTHH:mm:ss",
          "o",
          "yyyy-MM-ddTHH:mm:ss.fffffffK",
          "O",
          "yyyy-MM-ddTHH:mm:ss.fffffffK");
  private static final int NANO_DIGITS = 9;

  private FormatStrings() {}

  /** Fails if values of a type have no such format. */
  public static void check(ValueType type, String format) {
    apply(
        switch (type) {
          case INTEGER -> 0L;
          case NUMBER, DECIMAL -> BigDecimal.ZERO;
          case TIMESTAMP -> Instant.EPOCH;
          case TIME -> LocalTime.NOON;
          case DURATION -> Duration.ZERO;
          default -> "";
        },
        format,
        ZoneOffset.UTC);
  }

  static String apply(Object value, String format, ZoneId zone) {
    BigDecimal number = value instanceof Number ? Conversions.exact(value) : null;
    if (format.isEmpty()) {
      return Conversions.text(value);
    } else if (number != null) {
      Matcher standard = STANDARD.matcher(format);
      return standard.matches() ? standard(value, number, standard) : custom(number, format);
    } else if (value instanceof Instant instant) {
      return date(instant.atZone(zone), format, true);
    } else if (value instanceof LocalTime time) {
      return date(time.atDate(LocalDate.EPOCH).atZone(ZoneOffset.UTC), format, false);
    } else if (value instanceof Duration && !format.equals("c")) {
      throw unknown(format, "a timespan; it has only c");
    }
    return Conversions.text(value);
  }

  private static EngineException unknown(String format, String what) {
    return new EngineException(
        EngineException.Kind.BAD_ARGUMENT, Oddities.quote(format) + " is no format of " + what);
  }

  private static String padded(String digits, int width) {
    return "0".repeat(Math.max(0, width - digits.length())) + digits;
  }

  private static String standard(Object value, BigDecimal number, Matcher format) {
    char letter = format.group(1).charAt(0);
    char upper = Character.toUpperCase(letter);
    int digits =
        format.group(2).isEmpty()
            ? (upper == 'E' ? 6 : upper == 'D' || upper == 'X' ? 0 : 2)
            : Integer.parseInt(format.group(2));
    String fraction = digits == 0 ? "" : "." + "0".repeat(digits);
    if (value instanceof Long whole && (upper == 'D' || upper == 'X')) {
      return upper == 'D'
          ? custom(number, padded("0", digits))
          : padded(String.format(Locale.ROOT, "%" + letter, whole), digits);
    }
    return switch (upper) {
      case 'F' -> custom(number, "0" + fraction);
      case 'N' -> custom(number, "#,0" + fraction);
      case 'P' -> custom(number, "#,0" + fraction + " %");
      case 'E' -> {
        BigDecimal rounded = number.round(new MathContext(digits + 1, RoundingMode.HALF_UP));
        int exponent = rounded.signum() == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
        yield custom(rounded.scaleByPowerOfTen(-exponent), "0" + fraction)
            + letter
            + (exponent < 0 ? '-' : '+')
            + padded(Integer.toString(Math.abs(exponent)), 3);
      }
      default ->
          throw unknown(
              format.group(),
              "this number; there are F, N, P and E, for integers D and X, and patterns such as"
                  + " #,0.00");
    };
  }

  /** One run of placeholders, with any text before and after it. */
  private static String custom(BigDecimal number, String format) {
    // Quoted characters are masked, so that only the others are searched.
    StringBuilder plain = new StringBuilder();
    StringBuilder masked = new StringBuilder();
    for (Matcher piece = PIECE.matcher(format); piece.find(); ) {
      String text = unquoted(piece.group());
      plain.append(text);
      masked.append(text.equals(piece.group()) ? text : " ".repeat(text.length()));
    }
    String active = masked.toString();
    Matcher places = PLACES.matcher(active);
    boolean isFound = places.find();
    while (isFound && places.group().equals(".")) {
      isFound = places.find();
    }
    if (!isFound
        || active.contains(";")
        || Pattern.compile("[0#]").matcher(active).find(places.end())) {
      throw unknown(format, "a number; a pattern has one run of 0 # , and . as in #,0.00");
    }
    String[] sides = places.group().split("\\.", 2);
    String whole = sides[0].replaceFirst(",+$", "");
    String fraction = sides.length == 1 ? "" : sides[1].replaceAll("[,.]", "");
    int shift =
        2 * (int) active.chars().filter(c -> c == '%').count()
            - 3 * (sides[0].length() - whole.length());
    BigDecimal rounded =
        number.scaleByPowerOfTen(shift).setScale(fraction.length(), RoundingMode.HALF_UP);
    return (rounded.signum() < 0 ? "-" : "")
        + plain.substring(0, places.start())
        + digits(rounded.abs(), whole, fraction)
        + plain.substring(places.end());
  }

  private static String digits(BigDecimal number, String whole, String fraction) {
    String[] digits = (number.toPlainString() + ".").split("\\.", -1);
    String places = whole.replace(",", "");
    StringBuilder text =
        new StringBuilder(
            padded(
                digits[0].equals("0") ? "" : digits[0],
                places.contains("0") ? places.length() - places.indexOf('0') : 0));
    for (int at = text.length() - 3; at > 0 && whole.contains(","); at -= 3) {
      text.insert(at, ',');
    }
    int kept = digits[1].length();
    while (kept > fraction.lastIndexOf('0') + 1 && digits[1].charAt(kept - 1) == '0') {
      kept--;
    }
    return text + (kept == 0 ? "" : "." + digits[1].substring(0, kept));
  }

  private static String unquoted(String piece) {
    return piece.length() < 2
            || Character.isLetter(piece.charAt(0))
            || Character.isSurrogate(piece.charAt(0))
        ? piece
        : piece.substring(1, piece.length() - (piece.startsWith("\\") ? 0 : 1));
  }

  private static String date(ZonedDateTime moment, String format, boolean hasDay) {
    String pattern = format.length() > 1 ? format : DATES.get(format);
    if (pattern == null) {
      throw unknown(
          format, "a date; there are d, D, t, T, g, G, s and o, and patterns such as yyyy-MM-dd");
    }
    StringBuilder text = new StringBuilder();
    for (Matcher piece = PIECE.matcher(pattern); piece.find(); ) {
      char letter = piece.group().charAt(0);
      int count = piece.group().length();
      if ("Fgz".indexOf(letter) >= 0
          || (letter == 'f' && count > 7)
          || (!hasDay && "yMdK".indexOf(letter) >= 0)) {
        throw unknown(
            format,
            hasDay
                ? "a date; a pattern has y, M, d, H, h, m, s and f"
                : "a time; a pattern has H, h, m, s and f");
      }
      TextStyle style = count == 3 ? TextStyle.SHORT : TextStyle.FULL;
      int width = Math.min(count, 2);
      text.append(
          switch (letter) {
            case 'y' ->
                padded(
                    Integer.toString(count > 2 ? moment.getYear() : moment.getYear() % 100), count);
            case 'M' ->
                count > 2
                    ? moment.getMonth().getDisplayName(style, Locale.US)
                    : padded(Integer.toString(moment.getMonthValue()), width);
            case 'd' ->
                count > 2
                    ? moment.getDayOfWeek().getDisplayName(style, Locale.US)
                    : padded(Integer.toString(moment.getDayOfMonth()), width);
            case 'H' -> padded(Integer.toString(moment.getHour()), width);
            case 'h' -> padded(Integer.toString((moment.getHour() + 11) % 12 + 1), width);
            case 'm' -> padded(Integer.toString(moment.getMinute()), width);
            case 's' -> padded(Integer.toString(moment.getSecond()), width);
            case 'f' -> padded(Integer.toString(moment.getNano()), NANO_DIGITS).substring(0, count);
            case 't' -> (moment.getHour() < 12 ? "AM" : "PM").substring(0, width);
            case 'K' -> moment.getOffset().getId();
            case '%' -> "";
            default -> unquoted(piece.group());
          });
    }
    return text.toString();
  }
}
