package io.pql.engine.language.sql.function;

import io.pql.engine.Oddities;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WallClock;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A field of a date or a time, and for most also a length of time. */
public enum Unit {
  MICROSECOND(ValueType.DURATION, 0, "us usec frac_second"),
  MILLISECOND(ValueType.DURATION, 1, "ms msec"),
  SECOND(ValueType.DURATION, 1000, "s sec ss"),
  MINUTE(ValueType.DURATION, 60_000, "m min mi"),
  HOUR(ValueType.DURATION, 3_600_000, "h hr hh"),
  DAY(ValueType.DAYS, WallClock.MILLIS_PER_DAY, "d dd dayofmonth"),
  /** From Monday. */
  WEEK(ValueType.DAYS, 7 * WallClock.MILLIS_PER_DAY, "w wk isoweek weekofyear"),
  MONTH(ValueType.MONTHS, 1, "mon mm"),
  QUARTER(ValueType.MONTHS, 3, "q qtr qq"),
  YEAR(ValueType.MONTHS, 12, "y yr yy yyyy"),
  DECADE(ValueType.MONTHS, 120, "dec"),
  CENTURY(ValueType.MONTHS, 1200, "centuries"),
  MILLENNIUM(ValueType.MONTHS, 12_000, "millennia"),
  NANOSECOND(ValueType.DURATION, 0, "ns"),
  /** From 0 for Sunday. */
  DOW(ValueType.NULL, 0, "dayofweek weekday"),
  ISODOW(ValueType.NULL, 0, "isodayofweek"),
  DOY(ValueType.NULL, 0, "dayofyear"),
  ISOYEAR(ValueType.NULL, 0, "iyyy"),
  EPOCH(ValueType.NULL, 0, "unixtime");

  private final ValueType interval;
  private final long length;
  private final String otherNames;

  Unit(ValueType interval, long length, String otherNames) {
    this.interval = interval;
    this.length = length;
    this.otherNames = " " + otherNames + " ";
  }

  /** Null if there is none of this name, in the singular, the plural or short. */
  public static @Nullable Unit find(String name) {
    String word = name.toLowerCase(Locale.ROOT).replace("sql_tsi_", "");
    for (String form :
        List.of(word, word.endsWith("s") ? word.substring(0, word.length() - 1) : word)) {
      for (Unit unit : values()) {
        if (unit.name().equalsIgnoreCase(form) || unit.otherNames.contains(" " + form + " ")) {
          return unit;
        }
      }
    }
    return null;
  }

  public static Unit of(String name) {
    Unit unit = find(name);
    if (unit == null) {
      throw new Unsupported(
          Oddities.quote(name)
              + " is no unit of time; there are "
              + Arrays.toString(values()).toLowerCase(Locale.ROOT));
    }
    return unit;
  }

  /** The type of an interval of this unit. */
  public ValueType interval() {
    return interval;
  }

  /** In the bits of that type: months or milliseconds. */
  public long length() {
    if (length == 0) {
      throw new Unsupported(
          this + " cannot be used here; the units of length go from MILLISECOND to MILLENNIUM");
    }
    return length;
  }
}
