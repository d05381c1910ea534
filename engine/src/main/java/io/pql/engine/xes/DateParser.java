package io.pql.engine.xes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Parses year-first timestamps into epoch milliseconds, without objects. Day-first and month-first
 * dates are refused, since 01/02/2024 can be either.
 */
public final class DateParser {
  static final long NOT_A_DATE = Long.MIN_VALUE;

  private static final int BAD = Integer.MIN_VALUE;
  private static final int MOST_YEAR_DIGITS = 6;

  private byte[] text = {};
  private int at;
  private int end;
  private boolean hadOffset;

  /** An Instant, a LocalDateTime if the text names no zone, or null if it is no timestamp. */
  public static @Nullable Object parseTemporal(String text) {
    byte[] bytes = text.strip().getBytes(UTF_8);
    DateParser parser = new DateParser();
    long millis = bytes.length == 0 ? NOT_A_DATE : parser.parse(bytes, 0, bytes.length);
    if (millis == NOT_A_DATE) {
      return null;
    }
    Instant instant = Instant.ofEpochMilli(millis);
    return parser.hadOffset ? instant : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
  }

  long parse(byte[] bytes, int from, int to) {
    text = bytes;
    at = from;
    end = to;
    if (text[at] > '9') {
      hadOffset = true;
      return parseJavaDate(new String(bytes, from, to - from, ISO_8859_1));
    }
    int epochDay = date();
    int millisOfDay = (take('T') || take(' ') || take('t')) && countDigits() > 0 ? time() : 0;
    if (epochDay == BAD || millisOfDay == BAD) {
      return NOT_A_DATE;
    }
    int offsetSeconds = offset();
    // ZonedDateTime adds its region after the offset, which already says all that matters.
    boolean finished = at == end || (text[at] == '[' && text[end - 1] == ']' && hadOffset);
    return offsetSeconds == BAD || !finished
        ? NOT_A_DATE
        : epochDay * 86_400_000L + millisOfDay - offsetSeconds * 1000L;
  }

  private int date() {
    boolean negative = take('-');
    take('+');
    int digits = countDigits();
    boolean basic = digits == 8;
    if (!basic && (digits < 4 || digits > MOST_YEAR_DIGITS)) {
      return BAD;
    }
    int year = number(basic ? 4 : digits) * (negative ? -1 : 1);
    int month = basic ? number(2) : dateField();
    int day = basic ? number(2) : dateField();
    if (month < 1
        || month > 12
        || day < 1
        || (day > 28 && day > Month.of(month).length(Year.isLeap(year)))) {
      return BAD;
    }
    // Counting from March puts the leap day at the end of the year.
    int marchYear = month <= 2 ? year - 1 : year;
    int dayOfYear = (153 * (month <= 2 ? month + 9 : month - 3) + 2) / 5 + day - 1;
    int leapDays =
        Math.floorDiv(marchYear, 4) - Math.floorDiv(marchYear, 100) + Math.floorDiv(marchYear, 400);
    return marchYear * 365 + leapDays + dayOfYear - 719_468;
  }

  private int dateField() {
    return take('-') || take('/') || take('.') ? number(Math.min(2, countDigits())) : BAD;
  }

  private int time() {
    boolean basic = countDigits() > 2;
    int hour = number(Math.min(2, countDigits()));
    int minute = basic || take(':') ? number(2) : 0;
    boolean hasSeconds = basic ? countDigits() > 0 : take(':');
    int second = hasSeconds ? number(2) : 0;
    int millis = 0;
    if (hasSeconds && (take('.') || take(','))) {
      int digits = countDigits();
      for (int i = 0; i < 3; i++) {
        millis = millis * 10 + (i < digits ? text[at + i] - '0' : 0);
      }
      at += digits;
    }
    if (minute < 0
        || minute > 59
        || second < 0
        || second > 60
        || hour > 24
        || (hour == 24 && minute + second + millis > 0)) {
      return BAD;
    }
    return ((hour * 60 + minute) * 60 + second) * 1000 + millis;
  }

  private int offset() {
    take(' ');
    hadOffset = take('Z') || take('z') || takeWord("UTC") || takeWord("GMT");
    boolean negative = take('-');
    if (!negative && !take('+')) {
      return 0;
    }
    hadOffset = true;
    int hours = number(countDigits() == 1 ? 1 : 2);
    int minutes = take(':') || countDigits() > 0 ? number(2) : 0;
    int seconds = take(':') ? number(2) : 0;
    if (hours < 0 || hours > 18 || minutes < 0 || minutes > 59 || seconds < 0 || seconds > 59) {
      return BAD;
    }
    return ((hours * 60 + minutes) * 60 + seconds) * (negative ? -1 : 1);
  }

  private boolean take(char expected) {
    if (at < end && text[at] == expected) {
      at++;
      return true;
    }
    return false;
  }

  private boolean takeWord(String word) {
    int start = at;
    for (int i = 0; i < word.length(); i++) {
      if (!take(word.charAt(i))) {
        at = start;
        return false;
      }
    }
    return true;
  }

  private int countDigits() {
    int digit = at;
    while (digit < end && text[digit] >= '0' && text[digit] <= '9') {
      digit++;
    }
    return digit - at;
  }

  private int number(int digits) {
    if (digits == 0 || at + digits > end) {
      return BAD;
    }
    int value = 0;
    for (int i = 0; i < digits; i++) {
      int digit = text[at++] - '0';
      if (digit < 0 || digit > 9) {
        return BAD;
      }
      value = value * 10 + digit;
    }
    return value;
  }

  /** What {@code java.util.Date} prints, in the zones whose abbreviation has one meaning. */
  private static long parseJavaDate(String text) {
    String numeric =
        text.replace(" UTC ", " Z ")
            .replace(" GMT ", " Z ")
            .replace(" CET ", " +01 ")
            .replace(" CEST ", " +02 ");
    if (numeric.equals(text)) {
      return NOT_A_DATE;
    }
    try {
      return OffsetDateTime.parse(
              numeric, DateTimeFormatter.ofPattern("EEE MMM dd HH:mm:ss X uuuu", Locale.ENGLISH))
          .toInstant()
          .toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      return NOT_A_DATE;
    }
  }
}
