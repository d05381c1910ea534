package io.pql.engine.operator.stream;

import io.pql.engine.EngineException;
import io.pql.engine.expr.Rows;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rows on disk that can be read in any order. As an operator it gives them all, and then closes.
 */
final class PagedRows implements RowOperator {
  /** Leaves each column a few pages, however small the budget. */
  private static final long LEAST_ROOM = 1 << 15;

  private final Workspace workspace;
  private final SpillFile file;
  private final PagedColumn[] columns;
  private final Picked picked;
  private int size;
  private int emitted;

  PagedRows(int width, Workspace workspace) {
    this.workspace = workspace;
    this.file = workspace.newSpillFile();
    this.columns = new PagedColumn[width];
    this.picked = new Picked();
    long room = Math.max(LEAST_ROOM, workspace.allowance() / (2 * width + 1));
    Arrays.setAll(columns, unused -> new PagedColumn(file, room, workspace));
  }

  int size() {
    return size;
  }

  PagedColumn column(int index) {
    return columns[index];
  }

  /** Adds rows. Those of their columns that are not among the first {@code width} are left open. */
  void add(Batch rows, int width) {
    if (size + rows.size() < 0) {
      throw new EngineException(
          EngineException.Kind.LIMIT, "a step of the statement has too many rows");
    }
    for (int c = 0; c < width; c++) {
      columns[c].add(rows.column(c), rows.size());
    }
    size += rows.size();
  }

  /** The rows at the first {@code count} of some places. A negative place gives nulls. */
  Batch pick(int[] places, int count) {
    return picked.of(i -> places[i], count);
  }

  /** {@code count} consecutive rows. */
  Batch range(int first, int count) {
    return picked.of(i -> first + i, count);
  }

  @Override
  public int width() {
    return columns.length;
  }

  @Override
  public void open() {
    emitted = 0;
  }

  @Override
  public @Nullable Batch next() {
    int count = Math.min(Rows.BATCH, size - emitted);
    if (count == 0) {
      close();
      return null;
    }
    emitted += count;
    return range(emitted - count, count);
  }

  void close() {
    file.close();
    Arrays.stream(columns).forEach(PagedColumn::close);
  }

  private final class Picked extends LazyBatch {
    private IntUnaryOperator rowAt = IntUnaryOperator.identity();

    Picked() {
      super(workspace.dictionaries);
    }

    Batch of(IntUnaryOperator rows, int count) {
      rowAt = rows;
      advance(count);
      return this;
    }

    @Override
    void fill(int index, Vector out) {
      for (int i = 0; i < size; i++) {
        int row = rowAt.applyAsInt(i);
        if (row < 0) {
          out.setNull(i);
        } else {
          out.copy(i, columns[index].page(row), PagedColumn.place(row));
        }
      }
    }
  }
}
