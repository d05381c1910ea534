package io.pql.engine.relational;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Slots;
import io.pql.engine.expr.ValueType;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * COUNT(DISTINCT) of ids that come in ascending order, for which each group's last one is enough.
 */
final class RunCounter implements Accumulator {
  static final FunctionEntry.Aggregate FUNCTION =
      new FunctionEntry.Aggregate(
          "count distinct",
          List.of(ValueType.INTEGER),
          ValueType.INTEGER,
          (kinds, dictionaries) -> new RunCounter());

  // Ids are above zero.
  private long[] firsts = {};
  private long[] lasts = {};
  private long[] counts = {};
  private int size;

  @Override
  public void reset(int groups) {
    Arrays.fill(lasts, 0, size, 0);
    Arrays.fill(counts, 0, size, 0);
    size = 0;
    reserve(groups);
  }

  @Override
  public void reserve(int groups) {
    size = Math.max(size, groups);
    firsts = Slots.reserve(firsts, size);
    lasts = Slots.reserve(lasts, size);
    counts = Slots.reserve(counts, size);
  }

  @Override
  public void add(Vector[] arguments, Runs runs) {
    long[] ids = arguments[0].bits;
    for (int run = 0; run < runs.count; run++) {
      int group = runs.groups[run];
      if (runs.areRows) {
        add(group, ids[run]);
        continue;
      }
      for (int i = runs.starts[run]; i < runs.ends[run]; i++) {
        add(group, ids[i]);
      }
    }
  }

  private void add(int group, long id) {
    if (counts[group] == 0) {
      firsts[group] = id;
    }
    counts[group] += Values.isLess(lasts[group], id);
    lasts[group] = id;
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    RunCounter later = (RunCounter) other;
    if (later.counts[otherGroup] > 0) {
      add(group, later.firsts[otherGroup]);
      counts[group] += later.counts[otherGroup] - 1;
      lasts[group] = later.lasts[otherGroup];
    }
  }

  @Override
  public void result(int group, Vector out, int at) {
    out.setInt(at, counts[group]);
  }

  @Override
  public long bytes() {
    return 3L * Long.BYTES * counts.length;
  }
}
