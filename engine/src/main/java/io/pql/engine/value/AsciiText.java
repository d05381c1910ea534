package io.pql.engine.value;

import java.time.LocalDate;

/** Spells everyday floats and instants straight into bytes, as {@link ValueText} gives them. */
public final class AsciiText {
  /** The room that each needs. */
  public static final int LONGEST = 24;

  private static final long DAY_MILLIS = 86_400_000;
  private static final long YEAR_1 = LocalDate.of(1, 1, 1).toEpochDay() * DAY_MILLIS;
  private static final long YEAR_10000 = LocalDate.of(10_000, 1, 1).toEpochDay() * DAY_MILLIS;

  private AsciiText() {}

  /** Returns the end; or -1, unless it is below ten million and has at most three decimals. */
  public static int putFloat(double value, byte[] out, int from) {
    long thousandths = Math.round(Math.abs(value) * 1000);
    if (thousandths >= 10_000_000_000L || thousandths / 1000.0 != Math.abs(value)) {
      return -1;
    }
    int at = from;
    if (Double.doubleToRawLongBits(value) < 0) {
      out[at++] = '-';
    }
    int whole = (int) (thousandths / 1000);
    int digits = 1;
    for (int rest = whole; rest >= 10; rest /= 10) {
      digits++;
    }
    at = putDigits(whole, digits, out, at);
    out[at] = '.';
    at = putDigits((int) (thousandths % 1000), 3, out, at + 1);
    return out[at - 1] != '0' ? at : out[at - 2] != '0' ? at - 1 : at - 2;
  }

  /** Returns the end, after the Z; or -1, unless the year has four digits. */
  public static int putInstant(long millis, byte[] out, int at) {
    if (millis < YEAR_1 || millis >= YEAR_10000) {
      return -1;
    }
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(millis, DAY_MILLIS));
    int time = (int) Math.floorMod(millis, DAY_MILLIS);
    out[putDigits(date.getYear(), 4, out, at)] = '-';
    out[putDigits(date.getMonthValue(), 2, out, at + 5)] = '-';
    out[putDigits(date.getDayOfMonth(), 2, out, at + 8)] = 'T';
    out[putDigits(time / 3_600_000, 2, out, at + 11)] = ':';
    out[putDigits(time / 60_000 % 60, 2, out, at + 14)] = ':';
    out[putDigits(time / 1000 % 60, 2, out, at + 17)] = '.';
    out[putDigits(time % 1000, 3, out, at + 20)] = 'Z';
    return at + LONGEST;
  }

  private static int putDigits(int number, int digits, byte[] out, int at) {
    for (int i = digits - 1, rest = number; i >= 0; i--, rest /= 10) {
      out[at + i] = (byte) ('0' + rest % 10);
    }
    return at + digits;
  }
}
