package io.pql.engine.operator.stream;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an input that have given keys. The input is read once and kept, however often this is
 * opened, so that a correlated subquery costs a look-up for each row and not a scan.
 */
public final class LookupOperator implements RowOperator {
  private final RowOperator input;
  private final List<Evaluator> wanted;
  private final Vector[] values;
  private final RowIndexByKey index;
  private final Workspace workspace;
  private final PickedRows output;
  private final Batch oneRow = Batch.oneRow();
  private final int[] from = new int[1];
  private final int[] to = new int[1];
  private boolean indexed;

  /**
   * {@code wanted} gives the value of each key when this is opened. Without keys it gives all rows.
   */
  public LookupOperator(
      RowOperator input, JoinKeys keys, List<Evaluator> wanted, Workspace workspace) {
    this.input = input;
    this.wanted = wanted;
    this.workspace = workspace;
    this.index = new RowIndexByKey(input.width(), keys, false, workspace.dictionaries);
    this.output = new PickedRows(workspace.dictionaries);
    this.values = new Vector[wanted.size()];
    Arrays.setAll(values, unused -> new Vector(1, workspace.dictionaries));
  }

  @Override
  public int width() {
    return input.width();
  }

  @Override
  public void open() {
    if (!indexed) {
      Workspace.Account account = workspace.account("a correlated subquery");
      index.rows.clear();
      input.open();
      for (Batch rows = input.next(); rows != null; rows = input.next()) {
        index.rows.add(rows);
        account.hold(index.bytes());
      }
      index.index();
      indexed = true;
    }
    for (int k = 0; k < values.length; k++) {
      wanted.get(k).evaluate(oneRow, values[k]);
    }
    index.find(values, 1, from, to);
  }

  @Override
  public @Nullable Batch next() {
    workspace.cancellation.check();
    int count = Math.min(Rows.BATCH, to[0] - from[0]);
    from[0] += count;
    return count == 0 ? null : output.pick(index.rows, index.members, from[0] - count, count);
  }
}
