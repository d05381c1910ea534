package io.pql.engine.relational.run;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Slots;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.RowBuffer;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps the rows of every group, as a list through one buffer, until its value is asked for. */
final class CollectingAccumulator implements Accumulator {
  private final Ordered.Collecting code;
  private final Workspace workspace;
  private final Vector[] columns;
  private final int[] keyColumns;
  private final List<SortOrder> orders;
  private final Vector[] keys;
  private final SortOperator sort;
  private RowBuffer rows;
  private @Nullable SpilledGroups spilled;

  /** For each row, one more than the row of its group before it; and the same for each group. */
  private int[] previous = {};

  private int[] last = {};
  private int[] counts = {};
  private int[] places = {};
  private int groups;

  /** The columns are so many arguments, and then a key for each of the orders. */
  CollectingAccumulator(
      Ordered.Collecting code, int arguments, List<SortOrder> orders, Workspace workspace) {
    boolean isTally = code instanceof Ordered.Tally;
    this.code = code;
    this.workspace = workspace;
    this.rows = new RowBuffer(arguments + orders.size(), workspace.dictionaries());
    this.columns = new Vector[rows.width()];
    this.keyColumns = isTally ? new int[] {0} : IntStream.range(arguments, rows.width()).toArray();
    this.orders = isTally && orders.isEmpty() ? SortOrder.ascending(1) : orders;
    this.keys = new Vector[keyColumns.length];
    this.sort = new SortOperator(this.orders, workspace.cancellation());
  }

  @Override
  public void reset(int size) {
    if (spilled != null) {
      spilled.close();
      spilled = null;
    }
    forgetRows();
    groups = 0;
    reserve(size);
  }

  private void forgetRows() {
    Arrays.fill(last, 0, groups, 0);
    Arrays.fill(counts, 0, groups, 0);
    rows.clear();
  }

  @Override
  public void reserve(int size) {
    groups = Math.max(groups, size);
    last = Slots.reserve(last, groups);
    counts = Slots.reserve(counts, groups);
  }

  @Override
  public void add(Vector[] arguments, Runs runs) {
    boolean skipsNulls = code.skipsNulls();
    if (runs.areRows && !(skipsNulls && hasNull(arguments[0], runs.count))) {
      int first = rows.size();
      rows.add(arguments, 0, runs.count);
      for (int i = 0; i < runs.count; i++) {
        link(first + i, runs.groups[i]);
      }
      return;
    }
    for (int run = 0; run < runs.count; run++) {
      for (int i = runs.starts[run]; i < runs.ends[run]; i++) {
        if (!skipsNulls || !arguments[0].isNull(i)) {
          rows.add(arguments, i, 1);
          link(rows.size() - 1, runs.groups[run]);
        }
      }
    }
  }

  private static boolean hasNull(Vector values, int count) {
    for (int i = 0; i < count; i++) {
      if (values.isNull(i)) {
        return true;
      }
    }
    return false;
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
  public void spill() {
    spilled =
        spilled == null
            ? new SpilledGroups(code, columns.length, keyColumns, orders, workspace)
            : spilled;
    for (int group = 0; group < groups; group++) {
      int count = list(group);
      spilled.add(group, columns, places, count);
    }
    forgetRows();
    rows = new RowBuffer(columns.length, workspace.dictionaries());
    previous = new int[0];
    places = new int[0];
    Arrays.setAll(columns, rows::column);
  }

  @Override
  public void result(int group, Vector out, int at) {
    SpilledGroups onDisk = spilled;
    if (onDisk != null) {
      if (rows.size() > 0) {
        spill();
      }
      onDisk.result(group, out, at);
      return;
    }
    int count = list(group);
    if (keys.length > 0 && count > 1) {
      sort.by(rows.columns(keyColumns, keys)).sort(places, 0, count);
    }
    if (code instanceof Ordered.Tally tally) {
      tally.reading().read(new Sorted(count), columns, count == 0 ? 0 : places[0], out, at);
    } else {
      ((Ordered.Listing) code).finisher().finish(columns, places, count, out, at);
    }
  }

  @Override
  public long bytes() {
    return rows.bytes() + 2L * Integer.BYTES * last.length;
  }

  private final class Sorted extends SortedList {
    Sorted(int size) {
      super(size);
    }

    @Override
    public void nth(int index, Vector out, int at) {
      out.copy(at, columns[0], places[index]);
    }
  }
}
