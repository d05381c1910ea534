package io.pql.engine.operator.stream;

import io.pql.engine.expr.Slots;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.PartitionOperator;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a window on the heap. They stay where they are, and only their numbers are sorted.
 */
final class HeldWindowRows extends WindowRows {
  /** The row at each position. */
  int[] order = {};

  private final RowBuffer rows;
  private final boolean partitionsAreRuns;
  private final SortOperator sort;
  private int[] marks = {};

  HeldWindowRows(
      RowBuffer rows,
      WindowOperator.Definition definition,
      boolean partitionsAreRuns,
      Workspace workspace) {
    super(definition, workspace);
    this.rows = rows;
    this.partitionsAreRuns = partitionsAreRuns;
    this.sort = new SortOperator(definition.orders(), workspace.cancellation);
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
      new GroupOperator(keys.length, workspace.dictionaries)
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

  @Override
  int size() {
    return rows.size();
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

  @Override
  Vector column(int index, int position) {
    return rows.column(index);
  }

  @Override
  int place(int position) {
    return order[position];
  }

  @Override
  int endOfVector(int position) {
    return size();
  }

  @Override
  PagedInts newInts(int size) {
    return new PagedInts(size);
  }

  @Override
  int leafSize(int count) {
    return LEAST_LEAF;
  }

  @Override
  void sortBy(int[] columns, List<SortOrder> orders, IntConsumer positions) {
    Vector[] keys = new Vector[columns.length];
    for (int k = 0; k < keys.length; k++) {
      keys[k] = new Vector(size(), workspace.dictionaries);
      keys[k].gather(0, rows.column(columns[k]), order, 0, size());
    }
    int[] sorted = IntStream.range(0, size()).toArray();
    SortOperator byValue = new SortOperator(orders, workspace.cancellation).by(keys);
    byValue.sort(sorted, 0, sorted.length);
    for (int i = 0; i < sorted.length; i++) {
      boolean isNew = i == 0 || byValue.compare(sorted[i - 1], sorted[i]) != 0;
      positions.accept(isNew ? ~sorted[i] : sorted[i]);
    }
  }

  /** Drops the room that many rows have taken. */
  void release() {
    order = new int[0];
    marks = order;
    sort.by();
  }
}
