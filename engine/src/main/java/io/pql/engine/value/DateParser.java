package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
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

  /**
   * Parses only the layout that nearly every log has: 2020-03-13T16:45:50, perhaps .333, and Z or
   * +02:00. Straight-line code runs several times as fast as {@link #parse}, and compiles sooner.
   */
  static long parseUsual(byte[] text, int from, int to) {
    int zone = to - from > 23 && text[from + 19] == '.' ? from + 23 : from + 19;
    boolean isUtc = to == zone + 1;
    if (!isUtc && to != zone + 6) {
      return NOT_A_DATE;
    }
    int century = twoDigits(text, from);
    int year = twoDigits(text, from + 2);
    int month = twoDigits(text, from + 5);
    int day = twoDigits(text, from + 8);
    int hour = twoDigits(text, from + 11);
    int minute = twoDigits(text, from + 14);
    int second = twoDigits(text, from + 17);
    int hundredths = zone == from + 19 ? 0 : twoDigits(text, from + 20);
    int lastDigits = zone == from + 19 ? 0 : twoDigits(text, from + 21);
    int zoneHours = isUtc ? 0 : twoDigits(text, zone + 1);
    int zoneMinutes = isUtc ? 0 : twoDigits(text, zone + 4);
    // Each of these is negative if a digit is wrong or a field too large, and zero for a right
    // mark.
    int ranges =
        century
            | year
            | (month - 1)
            | (12 - month)
            | (day - 1)
            | hour
            | (23 - hour)
            | minute
            | (59 - minute)
            | second
            | (59 - second)
            | hundredths
            | lastDigits
            | zoneHours
            | (17 - zoneHours)
            | zoneMinutes
            | (59 - zoneMinutes);
    int marks =
        (text[from + 4] ^ '-')
            | (text[from + 7] ^ '-')
            | (text[from + 10] ^ 'T')
            | (text[from + 13] ^ ':')
            | (text[from + 16] ^ ':')
            | (isUtc
                ? text[zone] ^ 'Z'
                : (text[zone + 3] ^ ':') | ((text[zone] - '+') & ~('-' - '+')));
    if (ranges < 0 || marks != 0 || day > lengthOfMonth(century * 100 + year, month)) {
      return NOT_A_DATE;
    }
    // The comma lies between + and -, so this is 1 for the one and -1 for the other.
    int minutes = hour * 60 + minute - (',' - text[zone]) * (zoneHours * 60 + zoneMinutes);
    return epochDay(century * 100 + year, month, day) * 86_400_000L
        + (minutes * 60 + second) * 1000L
        + hundredths * 10L
        + lastDigits % 10;
  }

  /** Negative unless both are digits. */
  private static int twoDigits(byte[] text, int at) {
    int tens = text[at] - '0';
    int ones = text[at + 1] - '0';
    return (tens * 10 + ones) | ((tens | ones | (9 - tens) | (9 - ones)) >> 31);
  }

  private static int lengthOfMonth(int year, int month) {
    // Year.isLeap would first load and build a date formatter.
    return month == 2
        ? epochDay(year, 3, 1) - epochDay(year, 2, 1)
        : 30 + ((month + (month >> 3)) & 1);
  }

  private static int epochDay(int year, int month, int day) {
    // Counting from March puts the leap day at the end of the year.
    int marchYear = month <= 2 ? year - 1 : year;
    int dayOfYear = (153 * (month <= 2 ? month + 9 : month - 3) + 2) / 5 + day - 1;
    int leapDays =
        Math.floorDiv(marchYear, 4) - Math.floorDiv(marchYear, 100) + Math.floorDiv(marchYear, 400);
    return marchYear * 365 + leapDays + dayOfYear - 719_468;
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
    return month < 1 || month > 12 || day < 1 || day > lengthOfMonth(year, month)
        ? BAD
        : epochDay(year, month, day);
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
