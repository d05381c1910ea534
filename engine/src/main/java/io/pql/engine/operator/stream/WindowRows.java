package io.pql.engine.operator.stream;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Slots;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.PartitionOperator;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a window holds, partition after partition and in order within each. A
 * <em>position</em> is a place in that sequence.
 */
public final class WindowRows {
  final Cancellation cancellation;

  /** The row at each position. */
  int[] order = {};

  /** Partition {@code p} has the positions from entry p up to entry p + 1. */
  final IntList starts = new IntList();

  private final RowBuffer rows;
  private final WindowOperator.Definition definition;
  private final boolean partitionsAreRuns;
  private final SortOperator sort;
  private final Dictionaries dictionaries;
  private int[] marks = {};

  WindowRows(
      RowBuffer rows,
      WindowOperator.Definition definition,
      boolean partitionsAreRuns,
      Workspace workspace) {
    this.rows = rows;
    this.definition = definition;
    this.partitionsAreRuns = partitionsAreRuns;
    this.cancellation = workspace.cancellation;
    this.dictionaries = workspace.dictionaries;
    this.sort = new SortOperator(definition.orders(), cancellation);
  }

  /** Must be called when the rows have changed. */
  void arrange() {
    int size = rows.size();
    int[] keys = definition.partitionBy();
    order = Slots.reserve(order, size);
    for (int i = 0; i < size; i++) {
      order[i] = i;
    }
    starts.truncate(0);
    if (keys.length == 0 || partitionsAreRuns) {
      findRuns(partitionsAreRuns ? rows.column(keys[0]).bits : null, size);
    } else {
      int[] ids = new int[size];
      new GroupOperator(keys.length, dictionaries)
          .assign(rows.columns(keys, new Vector[keys.length]), size, ids, 0);
      PartitionOperator.Groups partitions =
          new PartitionOperator().partition(order, ids, new int[] {0, size});
      order = partitions.members();
      starts.addAll(partitions.starts(), 0, partitions.starts().length);
    }
    sort.by(rows.columns(definition.orderBy(), new Vector[definition.orderBy().length]));
    if (definition.orderBy().length == 0 || (partitionsAreRuns && orderIfMonotonic(size))) {
      return;
    }
    for (int p = 0; p < partitions(); p++) {
      sort.sort(order, starts.get(p), starts.get(p + 1));
    }
  }

  private void findRuns(long @Nullable [] keys, int size) {
    starts.add(0);
    if (keys != null) {
      marks = Slots.reserve(marks, size);
      int[] found = marks;
      int count = 0;
      for (int i = 1; i < size; i++) {
        found[count] = i;
        count += Values.isLess(keys[i - 1], keys[i]);
      }
      starts.addAll(marks, 0, count);
    }
    starts.add(size);
  }

  /**
   * Events usually come in the order that is asked for, or in its reverse. Tells whether they do.
   */
  private boolean orderIfMonotonic(int size) {
    sort.compareNeighbours(size, marks);
    for (int p = 0; p < partitions() && size > 0; p++) {
      marks[starts.get(p)] = 0;
    }
    int falls = 0;
    for (int i = 0; i < size; i++) {
      falls += (marks[i] + 1) >> 1;
    }
    if (falls == 0 || falls < size - partitions()) {
      return falls == 0;
    }
    int[] bounds = starts.array();
    for (int i = 0, p = -1; i < size; i++) {
      p += 1 - marks[i];
      order[i] = bounds[p] + bounds[p + 1] - 1 - i;
    }
    return true;
  }

  int size() {
    return rows.size();
  }

  int partitions() {
    return starts.size() - 1;
  }

  /** For each position, how many come before it in its partition. Valid until the next call. */
  int[] indexes() {
    marks = Slots.reserve(marks, size() + 1);
    int[] indexes = marks;
    int[] bounds = starts.array();
    // Marks where each partition starts and sums the marks: they are too short to predict.
    Arrays.fill(indexes, 0, size(), 0);
    for (int p = 1, count = partitions(); p < count; p++) {
      indexes[bounds[p]] = bounds[p] - bounds[p - 1];
    }
    for (int position = 0, size = size(), first = 0; position < size; position++) {
      first += indexes[position];
      indexes[position] = position - first;
    }
    return indexes;
  }

  /** By row, not by position. */
  Vector column(int index) {
    return rows.column(index);
  }

  /** A copy of a column by position. */
  Vector inOrder(int index) {
    Vector sorted = new Vector(size(), dictionaries);
    sorted.gather(0, column(index), order, 0, size());
    return sorted;
  }

  /** The end of the rows that sort as equal to that at a position, but at most {@code end}. */
  int endOfPeers(int position, int end) {
    int after = position + 1;
    while (after < end && sort.compare(order[position], order[after]) == 0) {
      after++;
    }
    return after;
  }

  /**
   * The first position from {@code from} up to {@code to} whose only sort key comes after a value
   * or, if {@code inclusive}, is equal to it.
   */
  int firstFrom(Vector values, int row, boolean inclusive, int from, int to) {
    Vector keys = column(definition.orderBy()[0]);
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int comparison = definition.orders().get(0).compare(keys, order[middle], values, row);
      if (comparison > 0 || (inclusive && comparison == 0)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
