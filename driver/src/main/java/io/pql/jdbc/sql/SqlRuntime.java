package io.pql.jdbc.sql;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.eval.WallClock;
import io.pql.engine.value.ValueText;
import io.pql.engine.xes.DateParser;
import io.pql.engine.xes.Oddities;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.function.Strict;

/** Functions that generated code calls. Times are epoch milliseconds. */
public final class SqlRuntime {
  private static final ThreadLocal<Map<String, WallClock>> CLOCKS =
      ThreadLocal.withInitial(HashMap::new);

  private SqlRuntime() {}

  private static WallClock clock(String zone) {
    return CLOCKS.get().computeIfAbsent(zone, id -> new WallClock(ZoneId.of(id)));
  }

  @Strict
  public static long toWallClock(long instant, String zone) {
    return clock(zone).toLocal(instant);
  }

  @Strict
  public static long toInstant(long wallClock, String zone) {
    return clock(zone).toInstant(wallClock);
  }

  /** The same rows, which stop coming once the statement is cancelled. */
  public static <T> Enumerable<T> checked(Enumerable<T> rows, Cancellation cancellation) {
    return rows.where(
        row -> {
          cancellation.check();
          return true;
        });
  }

  @Strict
  public static long instant(long millis) {
    return millis;
  }

  @Strict
  public static String formatTimestamp(long wallClock) {
    return ValueText.of(Instant.ofEpochMilli(wallClock)).replace('T', ' ').replace("Z", "");
  }

  /** Reads a timestamp in any form that a log may have, as a reading of the zone's clocks. */
  @Strict
  public static long parseTimestamp(String text, String zone) {
    Object time = DateParser.parseTemporal(text);
    if (time == null) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          Oddities.quote(text) + " is not a timestamp; write it as '2020-03-13 16:45:50.333'");
    }
    return time instanceof Instant instant
        ? toWallClock(instant.toEpochMilli(), zone)
        : ((LocalDateTime) time).toInstant(ZoneOffset.UTC).toEpochMilli();
  }
}
