package io.pql.engine.expr;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.concurrent.TimeUnit;

/** Converts between instants and the readings of a zone's clocks, both as epoch milliseconds. */
public final class WallClock {
  public static final long MILLIS_PER_DAY = TimeUnit.DAYS.toMillis(1);

  private static final long MARGIN = TimeUnit.DAYS.toMillis(2);

  private final ZoneId zone;

  // The stretch of time around the last instant in which the offset does not change.
  private long from = Long.MAX_VALUE;
  private long to = Long.MIN_VALUE + MARGIN;
  private long offset;

  public WallClock(ZoneId zone) {
    this.zone = zone;
  }

  public long toLocal(long instant) {
    if (instant < from || instant >= to) {
      ZoneRules rules = zone.getRules();
      Instant time = Instant.ofEpochMilli(instant);
      ZoneOffsetTransition previous = rules.previousTransition(time.plusMillis(1));
      ZoneOffsetTransition next = rules.nextTransition(time);
      from = previous == null ? Long.MIN_VALUE : previous.getInstant().toEpochMilli();
      to = next == null ? Long.MAX_VALUE : next.getInstant().toEpochMilli();
      offset = rules.getOffset(time).getTotalSeconds() * 1000L;
    }
    return instant + offset;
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
