package io.pql.engine.relational.run;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Slots;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/** Passes only some rows on to another accumulator. */
abstract class Screening implements Accumulator {
  final Accumulator inner;
  final Runs passing = new Runs(1);

  private Screening(Accumulator inner) {
    this.inner = inner;
  }

  @Override
  public void reset(int groups) {
    inner.reset(groups);
  }

  @Override
  public final void reserve(int groups) {
    inner.reserve(groups);
  }

  @Override
  public final void result(int group, Vector out, int at) {
    inner.result(group, out, at);
  }

  @Override
  public long bytes() {
    return inner.bytes();
  }

  /** Those whose last argument, which is not passed on, is true. */
  static final class Filtered extends Screening {
    Filtered(Accumulator inner) {
      super(inner);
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
      inner.merge(group, ((Screening) other).inner, otherGroup);
    }
  }

  /** The first of each group with the same first arguments. */
  static final class Distinct extends Screening {
    private final GroupOperator seen;

    /** The arguments of some rows, and last their groups. */
    private final Vector[] keys;

    private int[] places = {};
    private int[] ids = {};

    Distinct(Accumulator inner, int arguments, Dictionaries dictionaries) {
      super(inner);
      this.seen = new GroupOperator(arguments + 1, dictionaries);
      this.keys = new Vector[arguments + 1];
      Arrays.setAll(keys, unused -> new Vector(0, dictionaries));
    }

    @Override
    public void reset(int groups) {
      super.reset(groups);
      seen.clear();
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
      inner.add(arguments, passing);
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
      GroupOperator theirs = ((Distinct) other).seen;
      Vector[] row = new Vector[keys.length];
      Arrays.setAll(row, unused -> new Vector(1, keys[0].dictionaries()));
      for (int id = 0, count = theirs.size(); id < count; id++) {
        for (int k = 0; k < row.length; k++) {
          theirs.key(k, id, row[k], 0);
        }
        if (row[row.length - 1].bits[0] == otherGroup) {
          add(Arrays.copyOf(row, row.length - 1), new Runs(1).only(0, 1, group));
        }
      }
    }

    @Override
    public long bytes() {
      return super.bytes() + seen.bytes();
    }
  }
}
