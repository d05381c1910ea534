package io.pql.engine.relational.run;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Slots;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.RowBuffer;
import io.pql.engine.operator.stream.WindowTally;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;

/** Keeps the rows of every group, as a list through one buffer, until its value is asked for. */
final class CollectingAccumulator implements Accumulator {
  private final Collecting code;
  private final RowBuffer rows;
  private final Vector[] columns;
  private final Vector[] keys;
  private final SortOperator sort;
  private final boolean isTally;

  /** For each row, one more than the row of its group before it; and the same for each group. */
  private int[] previous = {};

  private int[] last = {};
  private int[] counts = {};
  private int[] places = {};
  private int groups;

  /** The columns are so many arguments, and then a key for each of the orders. */
  CollectingAccumulator(
      Collecting code,
      int arguments,
      List<SortOrder> orders,
      Dictionaries dictionaries,
      Cancellation cancellation) {
    this.code = code;
    this.isTally = code instanceof Collecting.Tally;
    this.rows = new RowBuffer(arguments + orders.size(), dictionaries);
    this.columns = new Vector[rows.width()];
    this.keys = new Vector[isTally ? 1 : orders.size()];
    this.sort =
        new SortOperator(
            isTally && orders.isEmpty() ? List.of(SortOrder.nullsHigh(false)) : orders,
            cancellation);
  }

  @Override
  public void reset(int size) {
    Arrays.fill(last, 0, groups, 0);
    Arrays.fill(counts, 0, groups, 0);
    rows.clear();
    groups = 0;
    reserve(size);
  }

  @Override
  public void reserve(int size) {
    groups = Math.max(groups, size);
    last = Slots.reserve(last, groups);
    counts = Slots.reserve(counts, groups);
  }

  @Override
  public void add(Vector[] arguments, Runs runs) {
    if (runs.areRows && !isTally) {
      int first = rows.size();
      rows.add(arguments, 0, runs.count);
      for (int i = 0; i < runs.count; i++) {
        link(first + i, runs.groups[i]);
      }
      return;
    }
    for (int run = 0; run < runs.count; run++) {
      for (int i = runs.starts[run]; i < runs.ends[run]; i++) {
        if (!isTally || !arguments[0].isNull(i)) {
          rows.add(arguments, i, 1);
          link(rows.size() - 1, runs.groups[run]);
        }
      }
    }
  }

  private void link(int row, int group) {
    previous = Slots.reserve(previous, row + 1);
    previous[row] = last[group];
    last[group] = row + 1;
    counts[group]++;
  }

  /** Fills {@link #places} and {@link #columns} with a group's rows, and returns their number. */
  private int list(int group) {
    places = Slots.reserve(places, counts[group]);
    for (int i = counts[group] - 1, row = last[group]; i >= 0; i--, row = previous[row - 1]) {
      places[i] = row - 1;
    }
    for (int c = 0; c < columns.length; c++) {
      columns[c] = rows.column(c);
    }
    return counts[group];
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    CollectingAccumulator source = (CollectingAccumulator) other;
    for (int i = 0, count = source.list(otherGroup); i < count; i++) {
      rows.add(source.columns, source.places[i], 1);
      link(rows.size() - 1, group);
    }
  }

  @Override
  public void result(int group, Vector out, int at) {
    int count = list(group);
    if (keys.length > 0 && count > 1) {
      System.arraycopy(columns, isTally ? 0 : columns.length - keys.length, keys, 0, keys.length);
      sort.by(keys).sort(places, 0, count);
    }
    if (code instanceof Collecting.Tally tally) {
      tally.reading().read(new Sorted(count), columns, count == 0 ? 0 : places[0], out, at);
    } else {
      ((Collecting.InOrder) code).finisher().finish(columns, places, count, out, at);
    }
  }

  @Override
  public long bytes() {
    return rows.bytes() + 2L * Integer.BYTES * last.length;
  }

  private final class Sorted implements WindowTally.SortedValues {
    private final int count;

    Sorted(int count) {
      this.count = count;
    }

    @Override
    public int size() {
      return count;
    }

    @Override
    public int distinct() {
      int distinct = 0;
      for (int from = 0; from < count; from = endOfEquals(from)) {
        distinct++;
      }
      return distinct;
    }

    @Override
    public Vector values() {
      return columns[0];
    }

    @Override
    public int nth(int index) {
      return places[index];
    }

    @Override
    public int commonest() {
      int best = 0;
      int most = 0;
      for (int from = 0, to; from < count; from = to) {
        to = endOfEquals(from);
        best = to - from > most ? from : best;
        most = Math.max(most, to - from);
      }
      return places[best];
    }

    private int endOfEquals(int from) {
      int to = from + 1;
      while (to < count && Values.compare(columns[0], places[from], columns[0], places[to]) == 0) {
        to++;
      }
      return to;
    }
  }
}
