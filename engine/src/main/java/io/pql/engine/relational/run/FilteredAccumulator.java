package io.pql.engine.relational.run;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Runs;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/** Passes on to another accumulator the rows whose last argument, which it keeps back, is true. */
final class FilteredAccumulator implements Accumulator {
  private final Accumulator inner;
  private final Runs passing = new Runs(1);

  FilteredAccumulator(Accumulator inner) {
    this.inner = inner;
  }

  @Override
  public void reset(int groups) {
    inner.reset(groups);
  }

  @Override
  public void reserve(int groups) {
    inner.reserve(groups);
  }

  @Override
  public void add(Vector[] arguments, Runs runs) {
    Vector filter = arguments[arguments.length - 1];
    passing.clear();
    for (int run = 0; run < runs.count; run++) {
      for (int i = runs.starts[run]; i < runs.ends[run]; i++) {
        if (filter.isTrue(i)) {
          passing.add(i, i + 1, runs.groups[run]);
        }
      }
    }
    inner.add(Arrays.copyOf(arguments, arguments.length - 1), passing);
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    inner.merge(group, ((FilteredAccumulator) other).inner, otherGroup);
  }

  @Override
  public void spill() {
    inner.spill();
  }

  @Override
  public void result(int group, Vector out, int at) {
    inner.result(group, out, at);
  }

  @Override
  public long bytes() {
    return inner.bytes();
  }
}
