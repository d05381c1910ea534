package io.pql.engine.expr;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** Converts between instants and the readings of a zone's clocks, both as epoch milliseconds. */
public final class WallClock {
  public static final long MILLIS_PER_DAY = TimeUnit.DAYS.toMillis(1);

  private static final long MARGIN = TimeUnit.DAYS.toMillis(2);

  private static final int MOST_STRETCHES = 256;

  private final ZoneId zone;

  // The stretch of time around the last instant in which the offset does not change.
  private long from = Long.MAX_VALUE;
  private long to = Long.MIN_VALUE + MARGIN;
  private long offset;

  /** Stretches that have been left, by their starts. Neighbouring events can be years apart. */
  private long[] starts = {};

  private long[] ends = {};
  private long[] offsets = {};

  public WallClock(ZoneId zone) {
    this.zone = zone;
  }

  public long toLocal(long instant) {
    if (instant < from || instant >= to) {
      moveTo(instant);
    }
    return instant + offset;
  }

  /** The same for the first {@code count} of some instants. */
  public void toLocal(long[] instants, int count, long[] readings) {
    toLocal(instants[0]);
    if (from == Long.MIN_VALUE && to == Long.MAX_VALUE) {
      long fixed = offset;
      for (int i = 0; i < count; i++) {
        readings[i] = instants[i] + fixed;
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      readings[i] = toLocal(instants[i]);
    }
  }

  private void moveTo(long instant) {
    int found = Arrays.binarySearch(starts, instant);
    int at = found < 0 ? -found - 2 : found;
    if (at < 0 || instant >= ends[at]) {
      ZoneRules rules = zone.getRules();
      Instant time = Instant.ofEpochMilli(instant);
      ZoneOffsetTransition previous = rules.previousTransition(time.plusMillis(1));
      ZoneOffsetTransition next = rules.nextTransition(time);
      at = starts.length < MOST_STRETCHES ? at + 1 : Math.max(at, 0);
      starts =
          with(
              starts, at, previous == null ? Long.MIN_VALUE : previous.getInstant().toEpochMilli());
      ends = with(ends, at, next == null ? Long.MAX_VALUE : next.getInstant().toEpochMilli());
      offsets = with(offsets, at, rules.getOffset(time).getTotalSeconds() * 1000L);
    }
    from = starts[at];
    to = ends[at];
    offset = offsets[at];
  }

  /** Inserts a value or, if there are enough, replaces one. */
  private static long[] with(long[] values, int at, long value) {
    long[] result = values;
    if (values.length < MOST_STRETCHES) {
      result = Arrays.copyOf(values, values.length + 1);
      System.arraycopy(values, at, result, at + 1, values.length - at);
    }
    result[at] = value;
    return result;
  }

  /** A reading that occurs twice is the earlier instant; one that is skipped moves forward. */
  public long toInstant(long local) {
    long guess = local - offset;
    if (guess < to - MARGIN && guess - MARGIN > from) {
      return guess;
    }
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(local), ZoneOffset.UTC)
        .atZone(zone)
        .toInstant()
        .toEpochMilli();
  }
}
