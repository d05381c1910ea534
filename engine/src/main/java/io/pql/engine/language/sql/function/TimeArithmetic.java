package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.Entries.badValue;
import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.Entries.whole;
import static io.pql.engine.expr.Entries.zoned;
import static io.pql.engine.expr.ValueType.DATE;
import static io.pql.engine.expr.ValueType.DAYS;
import static io.pql.engine.expr.ValueType.DURATION;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.MONTHS;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.SAME;
import static io.pql.engine.expr.ValueType.SMALL_INTEGER;
import static io.pql.engine.expr.ValueType.TIME;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WallClock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** The operators of timestamps, dates, times and intervals. */
final class TimeArithmetic {
  private TimeArithmetic() {}

  static List<Scalar> entries() {
    List<Scalar> all = new ArrayList<>();
    all.add(whole("-", TIMESTAMP, TIMESTAMP, DURATION, Math::subtractExact));
    all.add(whole("-", DATE, DATE, SMALL_INTEGER, Math::subtractExact));
    all.add(whole("-", TIME, TIME, DURATION, Math::subtractExact));
    shift(
        all,
        TIMESTAMP,
        DURATION,
        TIMESTAMP,
        (clock, instant, millis) -> Math.addExact(instant, millis));
    shift(all, TIMESTAMP, DAYS, TIMESTAMP, TimeArithmetic::plusDays);
    shift(all, TIMESTAMP, MONTHS, TIMESTAMP, TimeArithmetic::plusMonths);
    shift(all, DATE, INTEGER, DATE, (clock, day, days) -> checkedDay(Math.addExact(day, days)));
    shift(all, DATE, DAYS, DATE, (clock, day, millis) -> checkedDay(day + wholeDays(millis)));
    shift(
        all,
        DATE,
        MONTHS,
        DATE,
        (clock, day, months) -> LocalDate.ofEpochDay(day).plusMonths(months).toEpochDay());
    shift(
        all,
        DATE,
        TIME,
        TIMESTAMP,
        (clock, day, time) -> clock.toInstant(day * Readings.DAY + time));
    shift(
        all,
        TIME,
        DURATION,
        TIME,
        (clock, time, millis) -> Readings.time(time + Readings.time(millis)));
    for (ValueType interval : List.of(DURATION, DAYS, MONTHS)) {
      all.add(whole("+", interval, interval, interval, Math::addExact));
      all.add(whole("-", interval, interval, interval, Math::subtractExact));
      all.add(whole("negate", interval, SAME, Math::negateExact));
      all.add(whole("abs", interval, SAME, Math::absExact));
      all.add(
          scalar(
              "*",
              List.of(interval, NUMBER),
              interval,
              (in, i, out) -> out.setInt(i, bits(interval, in[0].number(i) * in[1].number(i)))));
      all.add(
          scalar(
              "*",
              List.of(NUMBER, interval),
              interval,
              (in, i, out) -> out.setInt(i, bits(interval, in[0].number(i) * in[1].number(i)))));
      all.add(
          scalar(
              "/",
              List.of(interval, NUMBER),
              interval,
              (in, i, out) ->
                  out.setInt(
                      i,
                      bits(interval, in[0].number(i) / NumberFunctions.divisor(in[1].number(i))))));
    }
    return all;
  }

  private interface Shift {
    long apply(WallClock clock, long point, long amount);
  }

  private static void shift(
      List<Scalar> all, ValueType point, ValueType amount, ValueType result, Shift shift) {
    byte kind = result.kind();
    all.add(
        zoned(
            "+",
            List.of(point, amount),
            result,
            clock ->
                (in, i, out) ->
                    out.set(i, kind, shift.apply(clock, in[0].bits[i], in[1].bits[i]))));
    all.add(
        zoned(
            "+",
            List.of(amount, point),
            result,
            clock ->
                (in, i, out) ->
                    out.set(i, kind, shift.apply(clock, in[1].bits[i], in[0].bits[i]))));
    all.add(
        zoned(
            "-",
            List.of(point, amount),
            result,
            clock ->
                (in, i, out) ->
                    out.set(
                        i,
                        kind,
                        shift.apply(clock, in[0].bits[i], Math.negateExact(in[1].bits[i])))));
  }

  /** Whole days keep the time on the clock, and the rest elapses. */
  static long plusDays(WallClock clock, long instant, long millis) {
    long rest = millis % Readings.DAY;
    return (millis == rest
            ? instant
            : clock.toInstant(Math.addExact(clock.toLocal(instant), millis - rest)))
        + rest;
  }

  static long plusMonths(WallClock clock, long instant, long months) {
    return months == 0
        ? instant
        : clock.toInstant(Readings.plusMonths(clock.toLocal(instant), months));
  }

  private static long wholeDays(long millis) {
    if (millis % Readings.DAY != 0) {
      throw badValue("a DATE moves by whole days; cast it to TIMESTAMP first");
    }
    return millis / Readings.DAY;
  }

  private static long checkedDay(long day) {
    return Readings.of(LocalDate.ofEpochDay(day)) / Readings.DAY;
  }

  private static long bits(ValueType interval, double amount) {
    if (interval == MONTHS && amount != Math.rint(amount)) {
      throw badValue("an interval cannot have a part of a month; use one of days");
    }
    return Casts.wholeOf(amount);
  }
}
