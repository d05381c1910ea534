package io.pql.engine.relational.run;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Slots;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Passes on to another accumulator only the first row of each group with the same arguments. */
final class DistinctAccumulator implements Accumulator {
  private final Accumulator inner;
  private final int width;
  private final Workspace workspace;
  private final Runs passing = new Runs(1);

  /** The arguments of some rows, and last their groups. */
  private final Vector[] keys;

  private GroupOperator seen;
  private @Nullable SpilledDistinct spilled;
  private int[] places = {};
  private int[] ids = {};

  /** It is given {@code width} columns, of which the first are so many arguments. */
  DistinctAccumulator(Accumulator inner, int arguments, int width, Workspace workspace) {
    this.inner = inner;
    this.width = width;
    this.workspace = workspace;
    this.seen = new GroupOperator(arguments + 1, workspace.dictionaries());
    this.keys = new Vector[arguments + 1];
    Arrays.setAll(keys, unused -> new Vector(0, workspace.dictionaries()));
  }

  @Override
  public void reset(int groups) {
    if (spilled != null) {
      spilled.close();
      spilled = null;
    }
    inner.reset(groups);
    seen.clear();
  }

  @Override
  public void reserve(int groups) {
    inner.reserve(groups);
  }

  @Override
  public void add(Vector[] arguments, Runs runs) {
    int last = keys.length - 1;
    int count = 0;
    for (int run = 0; run < runs.count; run++) {
      reserveRows(count + runs.ends[run] - runs.starts[run]);
      for (int i = runs.starts[run]; i < runs.ends[run]; i++) {
        keys[last].setInt(count, runs.groups[run]);
        places[count++] = i;
      }
    }
    for (int k = 0; k < last; k++) {
      keys[k].gather(0, arguments[k], places, 0, count);
    }
    int next = seen.size();
    seen.assign(keys, count, ids, 0);
    passing.clear();
    for (int i = 0; i < count; i++) {
      if (ids[i] == next) {
        next++;
        passing.add(places[i], places[i] + 1, (int) keys[last].bits[i]);
      }
    }
    if (spilled == null) {
      inner.add(arguments, passing);
    } else {
      spilled.add(arguments, passing);
    }
  }

  private void reserveRows(int count) {
    if (count > places.length) {
      places = Slots.reserve(places, count);
      ids = new int[places.length];
      Arrays.setAll(keys, k -> keys[k].withCapacity(places.length));
    }
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    throw new IllegalStateException("a call with DISTINCT is not computed in parts");
  }

  @Override
  public void spill() {
    if (spilled == null) {
      spilled = new SpilledDistinct(seen, keys.length - 1, width, workspace);
    }
    // It goes on only to spare the disk the repeats that come close together.
    seen = new GroupOperator(keys.length, workspace.dictionaries());
    inner.spill();
  }

  @Override
  public void result(int group, Vector out, int at) {
    if (spilled != null) {
      spilled.passTo(inner);
      spilled = null;
    }
    inner.result(group, out, at);
  }

  @Override
  public long bytes() {
    return inner.bytes() + seen.bytes();
  }
}
