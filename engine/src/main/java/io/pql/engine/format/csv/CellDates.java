package io.pql.engine.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.ScalarParser;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a cell as a date: by the connection's pattern, in any spelling that XES files get, or with
 * the year last. A date of that kind is rewritten with the year first, and read like the others.
 */
final class CellDates {
  static final long NONE = Long.MIN_VALUE;
  private static final int LONGEST = 80;
  private static final long HOUR_MILLIS = 3_600_000;

  private final @Nullable DateTimeFormatter pattern;
  private final ScalarParser parser = new ScalarParser();
  private final byte[] rewritten = new byte[LONGEST + 8];
  private byte yearLastMark;

  CellDates(@Nullable DateTimeFormatter pattern) {
    this.pattern = pattern;
  }

  /** What stands between day and month in the last cell; 0 unless their order was a choice. */
  byte yearLastMark() {
    return yearLastMark;
  }

  /** The epoch milliseconds of a cell without blanks around it, or {@link #NONE}. */
  long read(byte[] text, int from, int to, boolean dayFirst) {
    yearLastMark = 0;
    if (to - from > LONGEST) {
      return NONE;
    }
    long millis =
        pattern == null ? NONE : byPattern(pattern, new String(text, from, to - from, UTF_8));
    if (millis != NONE) {
      return millis;
    }
    int firstEnd = digitsEnd(text, from, to);
    if (firstEnd == from || firstEnd - from > 2) {
      return yearFirst(text, from, to);
    }
    // With a pattern, nothing is left to guess.
    return pattern == null && firstEnd < to ? yearLast(text, from, firstEnd, to, dayFirst) : NONE;
  }

  private long yearLast(byte[] text, int from, int firstEnd, int to, boolean dayFirst) {
    byte mark = text[firstEnd];
    int secondEnd = digitsEnd(text, firstEnd + 1, to);
    if ((mark != '.' && mark != '/' && mark != '-') || secondEnd == to || text[secondEnd] != mark) {
      return NONE;
    }
    int yearEnd = digitsEnd(text, secondEnd + 1, to);
    int yearDigits = yearEnd - secondEnd - 1;
    if ((yearDigits != 2 && yearDigits != 4) || secondEnd - firstEnd > 3) {
      return NONE;
    }
    yearLastMark = mark;
    rewritten[0] = '2';
    rewritten[1] = '0';
    int at = copy(text, secondEnd + 1, yearEnd, 4 - yearDigits);
    rewritten[at++] = '-';
    at = dayFirst ? copy(text, firstEnd + 1, secondEnd, at) : copy(text, from, firstEnd, at);
    rewritten[at++] = '-';
    at = dayFirst ? copy(text, from, firstEnd, at) : copy(text, firstEnd + 1, secondEnd, at);
    int time = yearEnd < to && text[yearEnd] == ',' ? yearEnd + 1 : yearEnd;
    while (time + 1 < to && text[time] == ' ' && text[time + 1] == ' ') {
      time++;
    }
    return time < to && isDigit(text[time])
        ? NONE
        : yearFirst(rewritten, 0, copy(text, time, to, at));
  }

  private int copy(byte[] text, int from, int to, int at) {
    System.arraycopy(text, from, rewritten, at, to - from);
    return at + to - from;
  }

  private long yearFirst(byte[] text, int from, int to) {
    long millis = parse(text, from, to);
    return millis == NONE && from < to && isDigit(text[from])
        ? onTwelveHourClock(text, from, to)
        : millis;
  }

  private long onTwelveHourClock(byte[] text, int from, int to) {
    int marker = from + 1;
    while (marker + 1 < to
        && !((text[marker + 1] | ' ') == 'm'
            && ((text[marker] | ' ') == 'a' || (text[marker] | ' ') == 'p'))) {
      marker++;
    }
    if (marker + 1 >= to) {
      return NONE;
    }
    long halfDays = (text[marker] | ' ') == 'p' ? 1 : 0;
    int end = marker;
    // The space before the marker may be a narrow one, whose bytes are negative.
    while (text[end - 1] == ' ' || text[end - 1] < 0) {
      end--;
    }
    long clock = parse(text, from, end);
    long hour = Math.floorMod(clock, 24 * HOUR_MILLIS) / HOUR_MILLIS;
    long millis = parse(rewritten, 0, copy(text, marker + 2, to, copy(text, from, end, 0)));
    return clock == NONE || millis == NONE || (hour > 12 && halfDays == 0)
        ? NONE
        : millis + (hour % 12 + 12 * halfDays - hour) * HOUR_MILLIS;
  }

  private long parse(byte[] text, int from, int to) {
    return parser.parse(Kinds.DATE, text, from, to) == Kinds.DATE ? parser.bits() : NONE;
  }

  private static long byPattern(DateTimeFormatter pattern, String text) {
    try {
      TemporalAccessor fields = pattern.parse(text);
      LocalDate date = fields.query(TemporalQueries.localDate());
      LocalTime time = fields.query(TemporalQueries.localTime());
      if (fields.isSupported(ChronoField.INSTANT_SECONDS)) {
        return Instant.from(fields).toEpochMilli();
      } else if (date == null
          || (time == null
              && (fields.isSupported(ChronoField.HOUR_OF_AMPM)
                  || fields.isSupported(ChronoField.MINUTE_OF_HOUR)))) {
        // Such as hh without a, which must not become midnight.
        return NONE;
      }
      ZoneId zone =
          Objects.requireNonNullElse(fields.query(TemporalQueries.zone()), ZoneOffset.UTC);
      return date.atTime(time == null ? LocalTime.MIDNIGHT : time)
          .atZone(zone)
          .toInstant()
          .toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      return NONE;
    }
  }

  static int digitsEnd(byte[] text, int from, int to) {
    int at = from;
    while (at < to && isDigit(text[at])) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(byte c) {
    return c >= '0' && c <= '9';
  }
}
