package io.pql.engine.language.sql.function;

import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WallClock;
import java.time.LocalDate;
import java.time.temporal.IsoFields;

/** The calendar of readings of a clock, which are epoch milliseconds as if the zone were UTC. */
final class Readings {
  static final long DAY = WallClock.MILLIS_PER_DAY;

  private static final int YEAR_0 = 1970;

  private Readings() {}

  static long day(long reading) {
    return Math.floorDiv(reading, DAY);
  }

  static long time(long reading) {
    return Math.floorMod(reading, DAY);
  }

  static LocalDate date(long reading) {
    return LocalDate.ofEpochDay(day(reading));
  }

  static long of(LocalDate date) {
    return Math.multiplyExact(date.toEpochDay(), DAY);
  }

  static long plusMonths(long reading, long months) {
    return of(date(reading).plusMonths(months)) + time(reading);
  }

  /** Seconds and their parts include the whole seconds of the minute. */
  static long field(Unit unit, long reading) {
    long time = time(reading);
    return switch (unit) {
      case NANOSECOND -> time % 60_000 * 1_000_000;
      case MICROSECOND -> time % 60_000 * 1000;
      case MILLISECOND -> time % 60_000;
      case SECOND -> time / 1000 % 60;
      case MINUTE -> time / 60_000 % 60;
      case HOUR -> time / 3_600_000;
      case EPOCH -> Math.floorDiv(reading, 1000);
      // 1970 began on a Thursday.
      case DOW -> Math.floorMod(day(reading) + 4, 7);
      case ISODOW -> Math.floorMod(day(reading) + 3, 7) + 1;
      default -> dateField(unit, date(reading));
    };
  }

  private static long dateField(Unit unit, LocalDate date) {
    return switch (unit) {
      case DAY -> date.getDayOfMonth();
      case DOY -> date.getDayOfYear();
      case WEEK -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      case ISOYEAR -> date.get(IsoFields.WEEK_BASED_YEAR);
      case MONTH -> date.getMonthValue();
      case QUARTER -> (date.getMonthValue() + 2) / 3;
      case DECADE -> Math.floorDiv(date.getYear(), 10);
      case CENTURY -> (date.getYear() + 99) / 100;
      case MILLENNIUM -> (date.getYear() + 999) / 1000;
      default -> date.getYear();
    };
  }

  /** The number of the unit that a reading falls in; the next one has the next number. */
  static long number(Unit unit, long reading) {
    if (unit.interval() != ValueType.MONTHS) {
      return Math.floorDiv(reading - origin(unit), unit.length());
    }
    LocalDate date = date(reading);
    return Math.floorDiv(
        12L * date.getYear() + date.getMonthValue() - 1 - origin(unit), unit.length());
  }

  /** The reading at which the unit with a {@link #number} starts. */
  static long start(Unit unit, long number) {
    long start = number * unit.length() + origin(unit);
    return unit.interval() == ValueType.MONTHS ? plusMonths(0, start - 12L * YEAR_0) : start;
  }

  /** Weeks start on a Monday, and centuries with their year 1. */
  private static long origin(Unit unit) {
    return unit == Unit.WEEK ? -3 * DAY : unit == Unit.CENTURY || unit == Unit.MILLENNIUM ? 12 : 0;
  }

  /** The whole months that have passed. From January 31 to the end of February is none. */
  static long monthsBetween(long from, long to) {
    if (to < from) {
      return -monthsBetween(to, from);
    }
    long months = number(Unit.MONTH, to) - number(Unit.MONTH, from);
    return sinceStartOfMonth(from) > sinceStartOfMonth(to) ? months - 1 : months;
  }

  private static long sinceStartOfMonth(long reading) {
    return reading - start(Unit.MONTH, number(Unit.MONTH, reading));
  }
}
