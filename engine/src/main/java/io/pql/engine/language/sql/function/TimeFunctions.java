package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.Entries.badValue;
import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.Entries.whole;
import static io.pql.engine.expr.Entries.zoned;
import static io.pql.engine.expr.ValueType.DATE;
import static io.pql.engine.expr.ValueType.DURATION;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.expr.ValueType.TIME;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import io.pql.engine.Oddities;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WallClock;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.function.Function;

/** The functions of dates and times that are told no unit. */
final class TimeFunctions {
  private TimeFunctions() {}

  static List<Scalar> entries() {
    return List.of(
        now("current_timestamp", TIMESTAMP),
        now("current_date", DATE),
        now("current_time", TIME),
        zoned(
            "last_day",
            List.of(TIMESTAMP),
            DATE,
            clock ->
                (in, i, out) ->
                    out.setInt(
                        i,
                        Readings.date(clock.toLocal(in[0].bits[i]))
                            .with(TemporalAdjusters.lastDayOfMonth())
                            .toEpochDay())),
        scalar(
            "make_date",
            List.of(INTEGER, INTEGER, INTEGER),
            DATE,
            (in, i, out) -> out.setInt(i, date(in, i).toEpochDay())),
        zoned(
            "make_timestamp",
            List.of(INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, NUMBER),
            TIMESTAMP,
            clock ->
                (in, i, out) -> {
                  if (in[5].number(i) < 0 || in[5].number(i) > 60) {
                    throw badValue("the seconds of MAKE_TIMESTAMP must be from 0 to 60");
                  }
                  LocalTime minute =
                      LocalTime.of(Math.toIntExact(in[3].bits[i]), Math.toIntExact(in[4].bits[i]));
                  out.set(
                      i,
                      Kinds.DATE,
                      clock.toInstant(
                          Readings.of(date(in, i))
                              + minute.toSecondOfDay() * 1000L
                              + Casts.wholeOf(in[5].number(i) * 1000)));
                }),
        scalar(
            "to_timestamp",
            List.of(NUMBER),
            TIMESTAMP,
            (in, i, out) -> out.set(i, Kinds.DATE, Casts.wholeOf(in[0].number(i) * 1000))),
        whole("epoch_ms", TIMESTAMP, INTEGER, millis -> millis),
        whole("epoch_ms", DURATION, INTEGER, millis -> millis),
        whole("epoch_ms", INTEGER, TIMESTAMP, millis -> millis),
        zoned(
            "date_bin",
            List.of(DURATION, TIMESTAMP, TIMESTAMP),
            TIMESTAMP,
            clock ->
                (in, i, out) -> {
                  if (in[0].bits[i] <= 0) {
                    throw badValue("the interval of DATE_BIN must be above zero");
                  }
                  long reading = clock.toLocal(in[1].bits[i]);
                  out.set(
                      i,
                      Kinds.DATE,
                      clock.toInstant(
                          reading
                              - Math.floorMod(
                                  reading - clock.toLocal(in[2].bits[i]), in[0].bits[i])));
                }),
        format("to_char", DatePattern::ofTemplate),
        format("strftime", DatePattern::ofPercents),
        parse("to_timestamp", TIMESTAMP, DatePattern::ofTemplate),
        parse("to_date", DATE, DatePattern::ofTemplate),
        parse("strptime", TIMESTAMP, DatePattern::ofPercents),
        name("dayname", "FMDay"),
        name("monthname", "FMMonth"),
        workingTime(List.of()),
        workingTime(List.of(TEXT)),
        workingTime(List.of(TEXT, TEXT)),
        zoning("$instant_in", true),
        zoning("$reading_in", false));
  }

  private static LocalDate date(Vector[] in, int i) {
    return LocalDate.of(
        Math.toIntExact(in[0].bits[i]),
        Math.toIntExact(in[1].bits[i]),
        Math.toIntExact(in[2].bits[i]));
  }

  private static Scalar now(String name, ValueType type) {
    return new Scalar(
        name,
        List.of(),
        type,
        execution -> {
          long instant = execution.now().toEpochMilli();
          long reading = new WallClock(execution.zone()).toLocal(instant);
          long bits =
              type == TIMESTAMP
                  ? instant
                  : type == DATE ? Readings.day(reading) : Readings.time(reading);
          return (in, i, out) -> out.set(i, type.kind(), bits);
        });
  }

  private static Scalar format(String name, Function<String, DatePattern> syntax) {
    return zoned(
        name,
        List.of(TIMESTAMP, TEXT),
        TEXT,
        clock -> {
          LastText<DatePattern> pattern = new LastText<>(syntax);
          return (in, i, out) ->
              out.setString(i, pattern.of(in[1], i).format(in[0].bits[i], clock));
        });
  }

  private static Scalar name(String name, String template) {
    return zoned(
        name,
        List.of(TIMESTAMP),
        TEXT,
        clock -> {
          DatePattern pattern = DatePattern.ofTemplate(template);
          return (in, i, out) -> out.setString(i, pattern.format(in[0].bits[i], clock));
        });
  }

  private static Scalar parse(String name, ValueType type, Function<String, DatePattern> syntax) {
    return zoned(
        name,
        List.of(TEXT, TEXT),
        type,
        clock -> {
          LastText<DatePattern> pattern = new LastText<>(syntax);
          return (in, i, out) -> {
            long reading = pattern.of(in[1], i).parse(in[0].text(i));
            out.set(
                i, type.kind(), type == DATE ? Readings.day(reading) : clock.toInstant(reading));
          };
        });
  }

  /** After the two instants come any working hours, and then any holidays. */
  private static Scalar workingTime(List<ValueType> texts) {
    return zoned(
        "business_seconds",
        Lists.concat(List.of(TIMESTAMP, TIMESTAMP), texts),
        NUMBER,
        clock -> {
          WorkingTime usual = new WorkingTime(WorkingTime.USUAL_HOURS, "", clock);
          LastText<WorkingTime> byHours =
              new LastText<>(hours -> new WorkingTime(hours, "", clock));
          LastText<LastText<WorkingTime>> byBoth =
              new LastText<>(
                  hours -> new LastText<>(holidays -> new WorkingTime(hours, holidays, clock)));
          return (in, i, out) -> {
            WorkingTime time =
                texts.isEmpty()
                    ? usual
                    : texts.size() == 1 ? byHours.of(in[2], i) : byBoth.of(in[2], i).of(in[3], i);
            out.setFloat(i, time.between(in[0].bits[i], in[1].bits[i]) / 1000.0);
          };
        });
  }

  /** The two directions of AT TIME ZONE. */
  private static Scalar zoning(String name, boolean takesReading) {
    return zoned(
        name,
        List.of(TIMESTAMP, TEXT),
        TIMESTAMP,
        clock -> {
          LastText<WallClock> zones = new LastText<>(id -> new WallClock(zone(id)));
          return (in, i, out) -> {
            WallClock other = zones.of(in[1], i);
            out.set(
                i,
                Kinds.DATE,
                takesReading
                    ? other.toInstant(clock.toLocal(in[0].bits[i]))
                    : clock.toInstant(other.toLocal(in[0].bits[i])));
          };
        });
  }

  /**
   * Only names: PostgreSQL reads an offset such as UTC+2 with the opposite sign to everyone else.
   */
  private static ZoneId zone(String name) {
    return ZoneId.getAvailableZoneIds().stream()
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .map(ZoneId::of)
        .orElseThrow(
            () ->
                badValue(
                    Oddities.quote(name)
                        + " is no time zone; write a name such as 'Europe/Warsaw' or 'UTC'"));
  }
}
