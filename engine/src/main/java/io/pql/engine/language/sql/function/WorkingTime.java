package io.pql.engine.language.sql.function;

import com.google.common.base.Splitter;
import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.WallClock;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Counts the working time up to an instant, from an origin of its own, in the zone of some clocks.
 */
final class WorkingTime {
  static final String USUAL_HOURS = "Mon-Fri 09:00-17:00";

  private static final int MINUTES_PER_DAY = 24 * 60;
  private static final int MOST_DAYS = 1 << 20;
  private static final Pattern PART =
      Pattern.compile(
          "[\\s,;]*(?:([a-z]{3,9})(?:\\s*-\\s*([a-z]{3,9}))?|(\\d\\d?):([0-5]\\d)\\s*-\\s*(\\d\\d?):([0-5]\\d))[\\s,;]*");

  /** The working minutes of a week, from Monday. */
  private final BitSet minutes;

  private final Set<Long> holidays = new HashSet<>();
  private final WallClock clock;

  /** Entry {@code i} is the working time before day {@code firstDay + i}. */
  private long[] totals = {};

  private long firstDay;

  WorkingTime(String hours, String holidays, WallClock clock) {
    this.minutes = parse(hours);
    this.clock = clock;
    for (String date : Splitter.on(',').trimResults().omitEmptyStrings().split(holidays)) {
      try {
        this.holidays.add(LocalDate.parse(date).toEpochDay());
      } catch (DateTimeException e) {
        throw Entries.badValue(
            Oddities.quote(date) + " is not a date; write holidays as '2025-12-25,2025-12-26'");
      }
    }
  }

  private static BitSet parse(String hours) {
    BitSet minutes = new BitSet();
    BitSet days = new BitSet();
    boolean hasTimes = false;
    Matcher part = PART.matcher(hours.toLowerCase(Locale.ROOT));
    for (; part.lookingAt(); part.region(part.end(), part.regionEnd())) {
      if (part.group(1) == null) {
        addTimes(days, minute(part, 3, hours), minute(part, 5, hours), minutes, hours);
      } else {
        days = hasTimes ? new BitSet() : days;
        int first = day(part.group(1), hours);
        for (int i = 0;
            i
                <= Math.floorMod(
                    day(Objects.requireNonNullElse(part.group(2), part.group(1)), hours) - first,
                    7);
            i++) {
          days.set((first + i) % 7);
        }
      }
      hasTimes = part.group(1) == null;
    }
    if (!hasTimes || part.regionStart() < part.regionEnd()) {
      throw invalid(hours);
    }
    return minutes;
  }

  /** A shift that ends before it starts goes on into the next day. */
  private static void addTimes(BitSet days, int from, int to, BitSet minutes, String hours) {
    if (days.isEmpty() || from == to) {
      throw invalid(hours);
    }
    days.stream()
        .forEach(
            day -> {
              for (int minute = from; minute < (to > from ? to : to + MINUTES_PER_DAY); minute++) {
                minutes.set((day * MINUTES_PER_DAY + minute) % (7 * MINUTES_PER_DAY));
              }
            });
  }

  private static int minute(Matcher part, int group, String hours) {
    int minute = 60 * Integer.parseInt(part.group(group)) + Integer.parseInt(part.group(group + 1));
    if (minute > MINUTES_PER_DAY) {
      throw invalid(hours);
    }
    return minute;
  }

  private static int day(String name, String hours) {
    return Arrays.stream(DayOfWeek.values())
            .filter(day -> day.name().toLowerCase(Locale.ROOT).startsWith(name))
            .findFirst()
            .orElseThrow(() -> invalid(hours))
            .getValue()
        - 1;
  }

  private static EngineException invalid(String hours) {
    return Entries.badValue(
        Oddities.quote(hours)
            + " are no working hours; write them as 'Mon-Fri 09:00-12:00 13:00-17:00, Sat"
            + " 10:00-14:00'");
  }

  /** In milliseconds; negative if {@code to} comes first. */
  long between(long from, long to) {
    long fromDay = Readings.day(clock.toLocal(from));
    long toDay = Readings.day(clock.toLocal(to));
    cover(Math.min(fromDay, toDay), Math.max(fromDay, toDay));
    return totals[(int) (toDay - firstDay)]
        + within(toDay, to)
        - totals[(int) (fromDay - firstDay)]
        - within(fromDay, from);
  }

  private void cover(long least, long greatest) {
    if (least >= firstDay && greatest < firstDay + totals.length) {
      return;
    } else if (greatest - least > MOST_DAYS) {
      throw Entries.badValue("BUSINESS_SECONDS takes times at most " + MOST_DAYS + " days apart");
    }
    // With room on both sides, so that a scan starts again only a few times.
    int margin = Math.min(MOST_DAYS, Math.max(366, totals.length));
    firstDay = least - margin;
    totals = new long[(int) (greatest - least) + 2 * margin];
    for (int i = 1; i < totals.length; i++) {
      totals[i] = totals[i - 1] + within(firstDay + i - 1, Long.MAX_VALUE);
    }
  }

  /** The working time of a day before an instant. */
  private long within(long day, long instant) {
    if (!holidays.isEmpty() && holidays.contains(day)) {
      return 0;
    }
    int first = ((int) Readings.field(Unit.ISODOW, day * Readings.DAY) - 1) * MINUTES_PER_DAY;
    long midnight = day * Readings.DAY - first * 60_000L;
    long total = 0;
    for (int from = minutes.nextSetBit(first), to;
        from >= 0 && from < first + MINUTES_PER_DAY;
        from = minutes.nextSetBit(to)) {
      to = Math.min(minutes.nextClearBit(from), first + MINUTES_PER_DAY);
      total +=
          Math.max(
              0,
              Math.min(instant, clock.toInstant(midnight + to * 60_000L))
                  - clock.toInstant(midnight + from * 60_000L));
    }
    return total;
  }
}
