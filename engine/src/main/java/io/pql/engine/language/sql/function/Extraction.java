package io.pql.engine.language.sql.function;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WallClock;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A field of timestamps. A log has many events on each day, so the fields of days are kept. */
final class Extraction implements FunctionEntry.BatchCode {
  /** From 1970 on. */
  private static final int DAYS_KEPT = 1 << 15;

  private static final Map<Unit, short[]> FIELDS = new ConcurrentHashMap<>();

  private final Unit unit;
  private final WallClock clock;
  private final boolean isOfDay;

  /** By day, one more than its field, or zero. Threads that race write the same value. */
  private short[] fields = {};

  Extraction(Unit unit, WallClock clock) {
    this.unit = unit;
    this.clock = clock;
    this.isOfDay = unit.interval() != ValueType.DURATION && unit != Unit.EPOCH;
  }

  @Override
  public void apply(Vector[] arguments, int i, Vector out) {
    out.setInt(i, field(clock.toLocal(arguments[0].bits[i])));
  }

  private long field(long reading) {
    return Readings.field(unit, reading) + (unit == Unit.DOW ? 1 : 0);
  }

  @Override
  public void applyToAll(Vector timestamps, int count, Vector out) {
    if (isOfDay && fields.length == 0 && count > Long.SIZE) {
      fields = FIELDS.computeIfAbsent(unit, unused -> new short[DAYS_KEPT]);
    }
    if (!timestamps.areWhole(count)) {
      for (int i = 0; i < count; i++) {
        out.set(
            i,
            timestamps.isNull(i) ? Kinds.NULL : Kinds.INT,
            timestamps.isNull(i) ? 0 : ofDay(clock.toLocal(timestamps.bits[i])));
      }
      return;
    }
    long[] values = out.bits;
    clock.toLocal(timestamps.bits, count, values);
    for (int i = replaceKnown(values, 0, count);
        i < count;
        i = replaceKnown(values, i + 1, count)) {
      values[i] = ofDay(values[i]);
    }
    Arrays.fill(out.kinds, 0, count, Kinds.INT);
  }

  /** Replaces readings by their fields, and stops at the first whose day is not known. */
  private int replaceKnown(long[] values, int from, int to) {
    short[] known = fields;
    long end = known.length * Readings.DAY;
    for (int i = from; i < to; i++) {
      long reading = values[i];
      int field = reading >= 0 && reading < end ? known[(int) (reading / Readings.DAY)] : 0;
      if (field == 0) {
        return i;
      }
      values[i] = field - 1L;
    }
    return to;
  }

  private long ofDay(long reading) {
    long day = Readings.day(reading);
    if (day < 0 || day >= fields.length) {
      return field(reading);
    } else if (fields[(int) day] == 0) {
      fields[(int) day] = (short) (field(reading) + 1);
    }
    return fields[(int) day] - 1L;
  }
}
