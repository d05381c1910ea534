package io.pql.cli.format;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/** Numbers and times as people read them. */
public final class Amounts {
  private Amounts() {}

  public static String count(long count) {
    StringBuilder text = new StringBuilder(Long.toString(count));
    for (int at = text.length() - 3; at > 0; at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }

  /** Such as "1 row" or "1,200 rows". */
  public static String count(long count, String noun) {
    return count(count)
        + " "
        + (count == 1
            ? noun
            : noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s");
  }

  /** Never 0% of something, nor 100% of less than all. */
  public static String percent(long part, long whole) {
    double percent = whole == 0 ? 100 : 100.0 * part / whole;
    if (part > 0 && percent < 0.1) {
      return "<0.1%";
    }
    return (percent > 99 && part < whole
            ? brief(Math.floor(percent * 10) / 10, 100)
            : brief(percent, 10))
        + "%";
  }

  public static String duration(double seconds) {
    double size = Math.abs(seconds);
    if (size > 0 && size < 1) {
      return Math.round(seconds * 1000) + " ms";
    }
    return size < 60
        ? brief(seconds, 10) + " s"
        : size < 3600
            ? brief(seconds / 60, 10) + " min"
            : size < 86_400 ? brief(seconds / 3600, 10) + " h" : brief(seconds / 86_400, 10) + " d";
  }

  /** With one decimal if it is smaller than {@code wholeFrom} and has one. */
  private static String brief(double number, int wholeFrom) {
    long tenths = Math.round(number * 10);
    return Math.abs(number) >= wholeFrom || tenths % 10 == 0
        ? (number < 0 ? "-" : "") + count(Math.abs(Math.round(number)))
        : Double.toString(tenths / 10.0);
  }

  /** The middle of some ascending milliseconds, as a duration. */
  public static String median(long[] millis) {
    return duration((millis[(millis.length - 1) / 2] + millis[millis.length / 2]) / 2000.0);
  }

  /** The day in UTC. */
  public static String day(Instant instant) {
    return LocalDate.ofInstant(instant, ZoneOffset.UTC).toString();
  }
}
