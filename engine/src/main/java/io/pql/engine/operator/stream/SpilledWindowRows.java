package io.pql.engine.operator.stream;

import io.pql.engine.expr.Rows;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of a window on disk, for a partition that does not fit the heap. */
final class SpilledWindowRows extends WindowRows {
  /** Roughly what each leaf adds to a tree of the largest accumulators. */
  private static final int BYTES_PER_LEAF = 256;

  /** A function has at most so many arrays. */
  private static final int ARRAYS = 4;

  private final PagedRows rows;
  private final List<SpillFile> arrays = new ArrayList<>();

  private SpilledWindowRows(
      PagedRows rows, WindowOperator.Definition definition, Workspace workspace) {
    super(definition, workspace);
    this.rows = rows;
    for (int first = 0;
        first < size();
        first = endOfEquals(definition.partitionBy(), first, size())) {
      starts.add(first);
    }
    starts.add(size());
  }

  /** The rows of an input in the window's order, each with the values of the functions after it. */
  static PagedRows compute(
      RowOperator input,
      WindowOperator.Definition definition,
      List<WindowOperator.Computation> functions,
      Workspace workspace) {
    int[] keys = definition.partitionBy();
    Sorter sorter =
        new Sorter(
            input.width(),
            IntStream.concat(IntStream.of(keys), IntStream.of(definition.orderBy())).toArray(),
            Stream.concat(SortOrder.ascending(keys.length).stream(), definition.orders().stream())
                .toList(),
            workspace);
    for (Batch batch = input.next(); batch != null; batch = input.next()) {
      sorter.add(batch);
    }
    PagedRows rows = new PagedRows(input.width() + functions.size(), workspace);
    for (Batch batch = sorter.next(); batch != null; batch = sorter.next()) {
      rows.add(batch, input.width());
    }
    SpilledWindowRows window = new SpilledWindowRows(rows, definition, workspace);
    for (int f = 0; f < functions.size(); f++) {
      functions.get(f).compute(window, rows.column(input.width() + f)::grow);
      window.arrays.forEach(SpillFile::close);
    }
    return rows;
  }

  @Override
  int size() {
    return rows.size();
  }

  @Override
  Vector column(int index, int position) {
    return rows.column(index).page(position);
  }

  @Override
  int place(int position) {
    return PagedColumn.place(position);
  }

  @Override
  int endOfVector(int position) {
    return position + Math.min(size() - position, PagedColumn.PAGE - place(position));
  }

  @Override
  PagedInts newInts(int size) {
    SpillFile file = workspace.newSpillFile();
    arrays.add(file);
    return new PagedInts(size, 4 * workspace.allowance() / ARRAYS, file);
  }

  @Override
  int leafSize(int count) {
    long leaves = Math.max(Rows.BATCH, 2 * workspace.allowance() / BYTES_PER_LEAF);
    return (int) Math.max(LEAST_LEAF, count / leaves);
  }

  @Override
  void sortBy(int[] columns, List<SortOrder> orders, IntConsumer positions) {
    int width = columns.length;
    int[] keys = IntStream.range(0, width).toArray();
    Sorter sorter = new Sorter(width + 1, keys, orders, workspace);
    RowBuffer part = new RowBuffer(width + 1, workspace.dictionaries);
    for (int first = 0; first < size(); first += part.size()) {
      part.clear();
      part.grow(endOfVector(first) - first);
      for (int k = 0; k < width; k++) {
        part.column(k).copyRange(0, column(columns[k], first), part.size());
      }
      for (int i = 0; i < part.size(); i++) {
        part.column(width).setInt(i, first + i);
      }
      sorter.add(part);
    }
    RunStarts runs = new RunStarts(width, workspace);
    for (Batch batch = sorter.next(); batch != null; batch = sorter.next()) {
      for (int i = 0; i < batch.size(); i++) {
        int position = (int) batch.column(width).bits[i];
        positions.accept(runs.startsAt(batch, i) ? ~position : position);
      }
    }
  }
}
