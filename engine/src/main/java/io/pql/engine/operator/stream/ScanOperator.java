package io.pql.engine.operator.stream;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.ScanFrame;
import io.pql.engine.value.Vector;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a range of the rows of a table. */
public final class ScanOperator implements RowOperator {
  /** Rows from {@code from} up to {@code to}. */
  public record Range(int from, int to) {}

  /** Bounds the memory of a scan with thousands of columns. */
  private static final int CELLS_PER_BATCH = 1 << 18;

  private final ScanFrame frame;
  private final List<Evaluator> columns;
  private final Supplier<Range> range;
  private final Cancellation cancellation;
  private final LazyBatch batch;
  private final int portion;
  private int next;
  private int end;

  /** {@code range} is asked each time the scan starts. */
  public ScanOperator(
      ScanFrame frame, List<Evaluator> columns, Supplier<Range> range, Workspace workspace) {
    this.frame = frame;
    this.columns = columns;
    this.range = range;
    this.cancellation = workspace.cancellation;
    this.portion = Math.max(1, Math.min(Rows.BATCH, CELLS_PER_BATCH / (columns.size() + 1)));
    this.batch =
        new LazyBatch(workspace.dictionaries) {
          @Override
          void fill(int index, Vector out) {
            columns.get(index).evaluate(frame, out);
          }
        };
  }

  @Override
  public int width() {
    return columns.size();
  }

  @Override
  public void open() {
    Range rows = range.get();
    next = rows.from();
    end = rows.to();
  }

  @Override
  public @Nullable Batch next() {
    if (next >= end) {
      return null;
    }
    cancellation.check();
    next = frame.rows().clear().addRange(next, next + Math.min(portion, end - next));
    batch.advance(frame.size());
    return batch;
  }
}
