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
import static io.pql.engine.expr.ValueType.SMALL_INTEGER;
import static io.pql.engine.expr.ValueType.TIME;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.ValueType;
import io.pql.engine.value.Kinds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;

/** The functions that are told a unit of time. Each method gives the entries for one unit. */
public final class UnitFunctions {
  private UnitFunctions() {}

  /** EXTRACT: a whole number, but for the seconds in an interval. Its DOW counts from 1. */
  public static List<Scalar> extract(Unit unit) {
    String name = "extract " + unit;
    List<Scalar> all = new ArrayList<>();
    all.add(zoned(name, List.of(TIMESTAMP), INTEGER, clock -> new Extraction(unit, clock)));
    all.add(
        whole(
            name,
            DATE,
            INTEGER,
            day -> Readings.field(unit, day * Readings.DAY) + (unit == Unit.DOW ? 1 : 0)));
    if (unit.interval() == DURATION || unit == Unit.EPOCH) {
      all.add(whole(name, TIME, INTEGER, time -> Readings.field(unit, time)));
    }
    for (ValueType interval : List.of(DURATION, MONTHS)) {
      all.add(
          unit == Unit.EPOCH
              ? partOfInterval(name, unit, interval)
              : whole(name, interval, INTEGER, bits -> (long) intervalField(unit, interval, bits)));
    }
    return all;
  }

  /** The EPOCH of {@code (a - b) SECOND}, which is a BIGINT. */
  public static List<Scalar> wholeSeconds() {
    return Stream.of(DURATION, MONTHS)
        .map(
            interval ->
                whole(
                    "whole seconds",
                    interval,
                    INTEGER,
                    bits -> (long) intervalField(Unit.EPOCH, interval, bits)))
        .toList();
  }

  /** DATE_PART: with the fraction of a second, the EPOCH of the instant, and DOW from 0. */
  public static List<Scalar> part(Unit unit) {
    String name = "date_part " + unit;
    return List.of(
        zoned(
            name,
            List.of(TIMESTAMP),
            NUMBER,
            clock ->
                (in, i, out) ->
                    out.setFloat(
                        i,
                        exactField(
                            unit,
                            unit == Unit.EPOCH ? in[0].bits[i] : clock.toLocal(in[0].bits[i])))),
        scalar(
            name,
            List.of(DATE),
            NUMBER,
            (in, i, out) -> out.setFloat(i, exactField(unit, in[0].bits[i] * Readings.DAY))),
        scalar(
            name,
            List.of(TIME),
            NUMBER,
            (in, i, out) -> out.setFloat(i, intervalField(unit, DURATION, in[0].bits[i]))),
        partOfInterval(name, unit, DURATION),
        partOfInterval(name, unit, MONTHS));
  }

  private static double exactField(Unit unit, long reading) {
    return unit == Unit.EPOCH
        ? reading / 1000.0
        : unit == Unit.SECOND
            ? Readings.field(Unit.MILLISECOND, reading) / 1000.0
            : (double) Readings.field(unit, reading);
  }

  private static Scalar partOfInterval(String name, Unit unit, ValueType interval) {
    return scalar(
        name,
        List.of(interval),
        NUMBER,
        (in, i, out) -> out.setFloat(i, intervalField(unit, interval, in[0].bits[i]) + 0.0));
  }

  private static double intervalField(Unit unit, ValueType interval, long bits) {
    long months = interval == MONTHS ? bits : 0;
    long millis = interval == MONTHS ? 0 : bits;
    long days = millis / Readings.DAY;
    long years = months / 12;
    if (unit == Unit.EPOCH) {
      // PostgreSQL's year of 365.25 days, and month of 30.
      return millis / 1000.0 + (years * 365.25 + months % 12 * 30.0) * 86_400;
    } else if (unit == Unit.SECOND) {
      return millis % 60_000 / 1000.0;
    }
    long field =
        switch (unit) {
          case NANOSECOND, MICROSECOND, MILLISECOND, MINUTE, HOUR ->
              Long.signum(millis) * Readings.field(unit, Math.abs(millis));
          case DAY -> days;
          case WEEK -> days / 7;
          case MONTH -> months % 12;
          case QUARTER -> months % 12 / 3 + 1;
          case YEAR, DECADE, CENTURY, MILLENNIUM -> months / unit.length();
          default -> throw badValue("an interval has no " + unit);
        };
    return (double) field;
  }

  /** DATE_TRUNC, whose weeks start on Monday. */
  public static List<Scalar> truncate(Unit unit) {
    return List.of(rounding("date_trunc " + unit, unit, 0, false).get(0));
  }

  /** FLOOR and CEIL, whose weeks start on Sunday. */
  public static List<Scalar> round(Unit unit, boolean up) {
    return rounding(
        (up ? "ceil " : "floor ") + unit, unit, unit == Unit.WEEK ? Readings.DAY : 0, up);
  }

  private static List<Scalar> rounding(String name, Unit unit, long shift, boolean up) {
    Unit step = unit == Unit.MICROSECOND ? Unit.MILLISECOND : unit;
    long length = step.length();
    LongUnaryOperator round =
        reading ->
            Readings.start(
                    step, Readings.number(step, reading + shift - (up ? 1 : 0)) + (up ? 1 : 0))
                - shift;
    return List.of(
        zoned(
            name,
            List.of(TIMESTAMP),
            TIMESTAMP,
            clock ->
                (in, i, out) -> {
                  long reading = clock.toLocal(in[0].bits[i]);
                  long rounded = round.applyAsLong(reading);
                  // Within a day the offset is kept, so that the two hours that read alike stay
                  // apart.
                  out.set(
                      i,
                      Kinds.DATE,
                      step.interval() == DURATION
                          ? in[0].bits[i] + rounded - reading
                          : clock.toInstant(rounded));
                }),
        whole(name, DATE, DATE, day -> Readings.day(round.applyAsLong(day * Readings.DAY))),
        whole(
            name,
            TIME,
            TIME,
            time ->
                step.interval() == MONTHS || length >= Readings.DAY
                    ? 0
                    : Readings.time(round.applyAsLong(time))));
  }

  /** DATEADD and TIMESTAMPADD, of a count and a point in time. */
  public static List<Scalar> add(Unit unit) {
    String name = "dateadd " + unit;
    long length = unit == Unit.MICROSECOND || unit == Unit.NANOSECOND ? 1 : unit.length();
    long parts = partsOfMillisecond(unit);
    List<Scalar> all = new ArrayList<>();
    all.add(
        zoned(
            name,
            List.of(INTEGER, TIMESTAMP),
            TIMESTAMP,
            clock ->
                (in, i, out) -> {
                  long amount = Math.multiplyExact(in[0].bits[i], length) / parts;
                  long instant = in[1].bits[i];
                  out.set(
                      i,
                      Kinds.DATE,
                      switch (unit.interval()) {
                        case MONTHS -> TimeArithmetic.plusMonths(clock, instant, amount);
                        case DAYS -> TimeArithmetic.plusDays(clock, instant, amount);
                        default -> Math.addExact(instant, amount);
                      });
                }));
    if (unit.interval() == DURATION) {
      all.add(
          whole(
              name,
              INTEGER,
              TIME,
              TIME,
              (count, time) -> Readings.time(time + Math.multiplyExact(count, length) / parts)));
    } else {
      all.add(
          whole(
              name,
              INTEGER,
              DATE,
              DATE,
              (count, day) -> {
                long amount = Math.multiplyExact(count, length);
                return Readings.day(
                    unit.interval() == MONTHS
                        ? Readings.plusMonths(day * Readings.DAY, amount)
                        : Math.addExact(day * Readings.DAY, amount));
              }));
    }
    return all;
  }

  private static long partsOfMillisecond(Unit unit) {
    return unit == Unit.MICROSECOND ? 1000 : unit == Unit.NANOSECOND ? 1_000_000 : 1;
  }

  /** TIMESTAMPDIFF: the whole units that have passed. */
  public static List<Scalar> elapsed(Unit unit) {
    String name = "timestampdiff " + unit;
    long parts = partsOfMillisecond(unit);
    long length = parts > 1 ? 1 : unit.length();
    ValueType result =
        unit == Unit.MILLISECOND || unit == Unit.NANOSECOND ? INTEGER : SMALL_INTEGER;
    LongBinaryOperator between =
        (from, to) ->
            Math.multiplyExact(
                    unit.interval() == MONTHS
                        ? Readings.monthsBetween(from, to)
                        : Math.subtractExact(to, from),
                    parts)
                / length;
    return List.of(
        unit.interval() == DURATION
            ? whole(name, TIMESTAMP, TIMESTAMP, result, between)
            : zoned(
                name,
                List.of(TIMESTAMP, TIMESTAMP),
                result,
                clock ->
                    (in, i, out) ->
                        out.setInt(
                            i,
                            between.applyAsLong(
                                clock.toLocal(in[0].bits[i]), clock.toLocal(in[1].bits[i])))),
        whole(
            name,
            DATE,
            DATE,
            result,
            (from, to) -> between.applyAsLong(from * Readings.DAY, to * Readings.DAY)),
        whole(name, TIME, TIME, result, between));
  }

  /** DATEDIFF: the starts of a unit that are passed. As in DuckDB, weeks are whole ones of days. */
  public static List<Scalar> crossed(Unit unit) {
    if (unit.interval() == DURATION && partsOfMillisecond(unit) > 1) {
      return elapsed(unit);
    }
    Unit step = unit == Unit.WEEK ? Unit.DAY : unit;
    long per = unit.length() / step.length();
    return List.of(
        zoned(
            "datediff " + unit,
            List.of(TIMESTAMP, TIMESTAMP),
            INTEGER,
            clock ->
                (in, i, out) -> {
                  long from = clock.toLocal(in[0].bits[i]);
                  long to =
                      unit.interval() == DURATION
                          ? from + in[1].bits[i] - in[0].bits[i]
                          : clock.toLocal(in[1].bits[i]);
                  out.setInt(i, (Readings.number(step, to) - Readings.number(step, from)) / per);
                }));
  }
}
