package io.pql.engine.language.sql.function;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.math.LongMath;
import io.pql.engine.Oddities;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.WallClock;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A pattern of TO_CHAR or of STRFTIME, which writes and reads timestamps in English. */
final class DatePattern {
  /** Where the name of one starts that of another, the longer comes first. */
  private enum Field {
    HH24(2),
    HH12(2),
    HH(2),
    MI(2),
    SSSSS(1),
    SSSS(1),
    SS(2),
    MS(3),
    US(6),
    FF1(1),
    FF2(2),
    FF3(3),
    FF4(4),
    FF5(5),
    FF6(6),
    AM(0),
    PM(0),
    YYYY(4),
    YYY(3),
    YY(2),
    Y(1),
    IYYY(4),
    IYY(3),
    IY(2),
    IDDD(3),
    ID(1),
    IW(2),
    I(1),
    MONTH(9),
    MON(0),
    MM(2),
    DAY(9),
    DY(0),
    DDD(3),
    DD(2),
    D(1),
    WW(2),
    W(1),
    CC(2),
    J(1),
    Q(1),
    OF(0),
    TZH(0),
    TZM(2),
    // Only STRFTIME has these.
    DAY_FROM_0(1),
    WEEK_FROM_SUNDAY(2),
    WEEK_FROM_MONDAY(2);

    private final int width;

    Field(int width) {
      this.width = width;
    }
  }

  /** Plain text, or a field whose {@code text} is its name as it was written. */
  private record Piece(@Nullable Field field, String text, boolean isPadded, boolean isOrdinal) {}

  private static final long JULIAN_DAY_0 = 2_440_588;

  /** Without its zeros, a fraction would be another number. */
  private static final Set<Field> ALWAYS_PADDED = EnumSet.range(Field.MS, Field.FF6);

  private static final List<String> UNSUPPORTED =
      List.of("TZ", "RM", "BC", "AD", "B.C.", "A.D.", "A.M.", "P.M.", "Y,YYY", "TM");
  private static final Map<String, String> PERCENTS =
      Splitter.on(' ')
          .withKeyValueSeparator('=')
          .split(
              "Y=YYYY y=YY m=MM d=DD H=HH24 I=HH12 M=MI S=SS f=US g=MS j=DDD p=AM a=Dy A=FMDay"
                  + " b=Mon B=FMMonth u=ID V=IW G=IYYY z=OF F=YYYY-MM-DD x=YYYY-MM-DD T=HH24:MI:SS"
                  + " X=HH24:MI:SS %=%");

  private final List<Piece> pieces;

  private DatePattern(List<Piece> pieces) {
    this.pieces = pieces;
  }

  static DatePattern ofTemplate(String template) {
    List<Piece> pieces = new ArrayList<>();
    boolean isPadded = true;
    for (int at = 0; at < template.length(); ) {
      int end = at + 1;
      Field field = fieldAt(template, at);
      if (startsWith(template, at, "FM") || startsWith(template, at, "FX")) {
        isPadded = startsWith(template, at, "FX");
        at += 2;
        continue;
      } else if (field != null) {
        end = at + field.name().length();
        boolean isOrdinal = startsWith(template, end, "TH");
        end += isOrdinal ? 2 : 0;
        pieces.add(
            new Piece(
                field,
                template.substring(at, end),
                isPadded || ALWAYS_PADDED.contains(field),
                isOrdinal));
      } else if (template.charAt(at) == '"') {
        StringBuilder quoted = new StringBuilder();
        for (; end < template.length() && template.charAt(end) != '"'; end++) {
          end += template.charAt(end) == '\\' && end + 1 < template.length() ? 1 : 0;
          quoted.append(template.charAt(end));
        }
        pieces.add(plain(quoted.toString()));
        end++;
      } else if (template.startsWith("\\\"", at)) {
        pieces.add(plain("\""));
        end++;
      } else {
        pieces.add(plain(template.substring(at, end)));
      }
      isPadded = true;
      at = end;
    }
    return new DatePattern(pieces);
  }

  private static Piece plain(String text) {
    return new Piece(null, text, false, false);
  }

  private static boolean startsWith(String template, int at, String name) {
    return template.startsWith(name, at) || template.startsWith(name.toLowerCase(Locale.ROOT), at);
  }

  /**
   * The longest name wins: TZH is a field though TZ is refused, and Y,YYY refused though Y is one.
   */
  private static @Nullable Field fieldAt(String template, int at) {
    Field field = supportedAt(template, at);
    for (String name : UNSUPPORTED) {
      if (startsWith(template, at, name)
          && (field == null || name.length() > field.name().length())) {
        throw Entries.badValue(
            "the pattern "
                + name
                + " is not supported; if it is plain text, put it in double quotes");
      }
    }
    return field;
  }

  private static @Nullable Field supportedAt(String template, int at) {
    for (Field field : EnumSet.range(Field.HH24, Field.TZM)) {
      boolean isName =
          field == Field.MONTH || field == Field.MON || field == Field.DAY || field == Field.DY;
      if (startsWith(template, at, field.name())
          || (isName && template.startsWith(capitalized(field.name()), at))) {
        return field;
      }
    }
    return null;
  }

  static DatePattern ofPercents(String format) {
    List<Piece> pieces = new ArrayList<>();
    for (int at = 0; at < format.length(); at++) {
      if (format.charAt(at) != '%') {
        pieces.add(plain(format.substring(at, at + 1)));
        continue;
      }
      boolean isPadded = !format.startsWith("-", at + 1);
      at += isPadded ? 1 : 2;
      String code = at < format.length() ? format.substring(at, at + 1) : "";
      int own = List.of("w", "U", "W").indexOf(code);
      if (own >= 0) {
        pieces.add(
            new Piece(
                List.of(Field.DAY_FROM_0, Field.WEEK_FROM_SUNDAY, Field.WEEK_FROM_MONDAY).get(own),
                code,
                isPadded,
                false));
      } else if (PERCENTS.containsKey(code)) {
        pieces.addAll(ofTemplate((isPadded ? "" : "FM") + PERCENTS.get(code)).pieces);
      } else {
        throw Entries.badValue("the pattern " + Oddities.quote("%" + code) + " is not supported");
      }
    }
    return new DatePattern(pieces);
  }

  private static String capitalized(String name) {
    return name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT);
  }

  String format(long instant, WallClock clock) {
    long reading = clock.toLocal(instant);
    long offset = (reading - instant) / 60_000;
    StringBuilder text = new StringBuilder();
    for (Piece piece : pieces) {
      Field field = piece.field;
      String name = field == null ? null : name(field, reading);
      if (field == null) {
        text.append(piece.text);
      } else if (name != null) {
        String cased =
            Character.isLowerCase(piece.text.charAt(0))
                ? name.toLowerCase(Locale.ROOT)
                : Character.isLowerCase(piece.text.charAt(1)) ? capitalized(name) : name;
        text.append(Strings.padEnd(cased, piece.isPadded ? field.width : 0, ' '));
      } else if (field == Field.OF || field == Field.TZH) {
        text.append(offset < 0 ? '-' : '+').append(digits(Math.abs(offset) / 60, 2));
        text.append(
            field == Field.OF && offset % 60 != 0 ? ":" + digits(Math.abs(offset) % 60, 2) : "");
      } else {
        long number = field == Field.TZM ? Math.abs(offset) % 60 : number(field, reading);
        text.append(digits(number, piece.isPadded ? field.width : 0))
            .append(piece.isOrdinal ? suffix(number, piece.text.endsWith("H")) : "");
      }
    }
    return text.toString();
  }

  private static String digits(long number, int width) {
    return Strings.padStart(Long.toString(number), width, '0');
  }

  private static String suffix(long number, boolean isUpper) {
    String suffix =
        number % 100 / 10 == 1 || number % 10 > 3
            ? "th"
            : List.of("th", "st", "nd", "rd").get(Math.floorMod(number, 10) % 4);
    return isUpper ? suffix.toUpperCase(Locale.ROOT) : suffix;
  }

  private static @Nullable String name(Field field, long reading) {
    return switch (field) {
      case AM, PM -> Readings.field(Unit.HOUR, reading) < 12 ? "AM" : "PM";
      case MONTH -> Readings.date(reading).getMonth().name();
      case MON -> Readings.date(reading).getMonth().name().substring(0, 3);
      case DAY -> Readings.date(reading).getDayOfWeek().name();
      case DY -> Readings.date(reading).getDayOfWeek().name().substring(0, 3);
      default -> null;
    };
  }

  private static long number(Field field, long reading) {
    ToLongFunction<Unit> of = unit -> Readings.field(unit, reading);
    long digits = LongMath.pow(10, field.width);
    return switch (field) {
      case HH24 -> of.applyAsLong(Unit.HOUR);
      case HH12, HH -> (of.applyAsLong(Unit.HOUR) + 11) % 12 + 1;
      case MI -> of.applyAsLong(Unit.MINUTE);
      case SS -> of.applyAsLong(Unit.SECOND);
      case SSSS, SSSSS -> Readings.time(reading) / 1000;
      case MS, US, FF1, FF2, FF3, FF4, FF5, FF6 -> Readings.time(reading) % 1000 * digits / 1000;
      case YYYY -> of.applyAsLong(Unit.YEAR);
      case YYY, YY, Y -> of.applyAsLong(Unit.YEAR) % digits;
      case IYYY -> of.applyAsLong(Unit.ISOYEAR);
      case IYY, IY, I -> of.applyAsLong(Unit.ISOYEAR) % digits;
      case IDDD -> 7 * (of.applyAsLong(Unit.WEEK) - 1) + of.applyAsLong(Unit.ISODOW);
      case ID -> of.applyAsLong(Unit.ISODOW);
      case IW -> of.applyAsLong(Unit.WEEK);
      case MM -> of.applyAsLong(Unit.MONTH);
      case DDD -> of.applyAsLong(Unit.DOY);
      case DD -> of.applyAsLong(Unit.DAY);
      case D -> of.applyAsLong(Unit.DOW) + 1;
      case DAY_FROM_0 -> of.applyAsLong(Unit.DOW);
      case WW -> (of.applyAsLong(Unit.DOY) + 6) / 7;
      case W -> (of.applyAsLong(Unit.DAY) + 6) / 7;
      case WEEK_FROM_SUNDAY -> (of.applyAsLong(Unit.DOY) + 6 - of.applyAsLong(Unit.DOW)) / 7;
      case WEEK_FROM_MONDAY -> (of.applyAsLong(Unit.DOY) + 7 - of.applyAsLong(Unit.ISODOW)) / 7;
      case CC -> of.applyAsLong(Unit.CENTURY);
      case J -> Readings.day(reading) + JULIAN_DAY_0;
      default -> of.applyAsLong(Unit.QUARTER);
    };
  }

  /**
   * The reading that a text gives. Any separator stands for any other, and the text may end early.
   */
  long parse(String text) {
    DateTimeFormatterBuilder format = new DateTimeFormatterBuilder().parseCaseInsensitive();
    for (Piece piece : pieces) {
      format.optionalStart();
      if (piece.field == null) {
        format.appendLiteral(withPlainSeparators(piece.text));
      } else {
        read(piece.field, format);
      }
    }
    try {
      TemporalAccessor found =
          format
              .toFormatter(Locale.US)
              .withResolverStyle(ResolverStyle.STRICT)
              .parse(withPlainSeparators(text.strip()));
      if (found.isSupported(ChronoField.DAY_OF_YEAR) && !found.isSupported(ChronoField.YEAR)) {
        throw Entries.badValue("a pattern with the day of the year needs the year too");
      }
      ToIntBiFunction<ChronoField, Integer> or =
          (field, otherwise) -> found.isSupported(field) ? found.get(field) : otherwise;
      int hour = or.applyAsInt(ChronoField.HOUR_OF_DAY, or.applyAsInt(ChronoField.HOUR_OF_AMPM, 0));
      return LocalDate.of(
              or.applyAsInt(ChronoField.YEAR, 1),
              or.applyAsInt(ChronoField.MONTH_OF_YEAR, 1),
              or.applyAsInt(ChronoField.DAY_OF_MONTH, 1))
          .atTime(
              hour,
              or.applyAsInt(ChronoField.MINUTE_OF_HOUR, 0),
              or.applyAsInt(ChronoField.SECOND_OF_MINUTE, 0),
              or.applyAsInt(ChronoField.NANO_OF_SECOND, 0))
          .toInstant(ZoneOffset.UTC)
          .toEpochMilli();
    } catch (DateTimeException e) {
      throw Entries.badValue(Oddities.quote(text) + " is not a time in the form of its pattern");
    }
  }

  private static String withPlainSeparators(String text) {
    return CharMatcher.anyOf("-/.,:;").replaceFrom(text, ' ');
  }

  private static DateTimeFormatterBuilder read(Field field, DateTimeFormatterBuilder format) {
    BiFunction<ChronoField, Integer, DateTimeFormatterBuilder> upTo =
        (target, width) -> format.appendValue(target, 1, width, SignStyle.NEVER);
    return switch (field) {
      case YYYY -> upTo.apply(ChronoField.YEAR, 4);
      case YY -> format.appendValueReduced(ChronoField.YEAR, 2, 2, 1970);
      case MM -> upTo.apply(ChronoField.MONTH_OF_YEAR, 2);
      case DD -> upTo.apply(ChronoField.DAY_OF_MONTH, 2);
      case DDD -> upTo.apply(ChronoField.DAY_OF_YEAR, 3);
      case HH24 -> upTo.apply(ChronoField.HOUR_OF_DAY, 2);
      case HH12, HH -> upTo.apply(ChronoField.CLOCK_HOUR_OF_AMPM, 2);
      case MI -> upTo.apply(ChronoField.MINUTE_OF_HOUR, 2);
      case SS -> upTo.apply(ChronoField.SECOND_OF_MINUTE, 2);
      case MS, US, FF1, FF2, FF3, FF4, FF5, FF6 ->
          format.appendFraction(ChronoField.NANO_OF_SECOND, 1, field.width, false);
      case AM, PM -> format.appendText(ChronoField.AMPM_OF_DAY, TextStyle.SHORT);
      case MONTH, MON ->
          format.appendText(
              ChronoField.MONTH_OF_YEAR, field == Field.MON ? TextStyle.SHORT : TextStyle.FULL);
      case DAY, DY ->
          format.appendText(
              ChronoField.DAY_OF_WEEK, field == Field.DY ? TextStyle.SHORT : TextStyle.FULL);
      default -> throw Entries.badValue("the pattern " + field + " can be written but not read");
    };
  }
}
