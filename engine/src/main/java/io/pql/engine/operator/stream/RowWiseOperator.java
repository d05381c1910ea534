package io.pql.engine.operator.stream;

import io.pql.engine.EngineException;
import org.jspecify.annotations.Nullable;

/**
 * Computes something for each row of its input. If that fails for one, the rows before it are still
 * given, so that a limit or a first page does not fail for a row that it never reaches.
 */
abstract class RowWiseOperator implements RowOperator {
  final RowOperator input;
  private final PickedRows single;
  private @Nullable Batch failed;
  private int nextSingle;

  RowWiseOperator(RowOperator input, Workspace workspace) {
    this.input = input;
    this.single = new PickedRows(workspace.dictionaries);
  }

  /** The output for some rows, or null if there is none. */
  abstract @Nullable Batch process(Batch rows);

  @Override
  public final void open() {
    failed = null;
    input.open();
  }

  @Override
  public final @Nullable Batch next() {
    Batch output = null;
    while (output == null) {
      if (failed != null && nextSingle < failed.size()) {
        output = process(single.range(failed, nextSingle++, 1));
        continue;
      }
      failed = null;
      Batch rows = input.next();
      if (rows == null) {
        return null;
      }
      try {
        output = process(rows);
      } catch (EngineException e) {
        if (e.kind() != EngineException.Kind.BAD_VALUE || rows.size() == 1) {
          throw e;
        }
        failed = rows;
        nextSingle = 0;
      }
    }
    return output;
  }
}
