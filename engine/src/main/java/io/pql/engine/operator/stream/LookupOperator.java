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
  private final JoinKeys keys;
  private final Workspace workspace;
  private final int[] places = new int[Rows.BATCH];
  private final Batch oneRow = Batch.oneRow();
  private final int[] from = new int[1];
  private final int[] to = new int[1];
  private @Nullable KeyedRows index;

  /**
   * {@code wanted} gives the value of each key when this is opened. Without keys it gives all rows.
   */
  public LookupOperator(
      RowOperator input, JoinKeys keys, List<Evaluator> wanted, Workspace workspace) {
    this.input = input;
    this.wanted = wanted;
    this.workspace = workspace;
    this.keys = keys;
    this.values = new Vector[wanted.size()];
    Arrays.setAll(values, unused -> new Vector(1, workspace.dictionaries));
  }

  @Override
  public int width() {
    return input.width();
  }

  @Override
  public void open() {
    index = index == null ? load() : index;
    for (int k = 0; k < values.length; k++) {
      wanted.get(k).evaluate(oneRow, values[k]);
    }
    index.find(values, 1, from, to);
  }

  private KeyedRows load() {
    Workspace.Account account = workspace.account("a correlated subquery");
    RowIndexByKey held = new RowIndexByKey(input.width(), keys, false, workspace.dictionaries);
    input.open();
    for (Batch rows = input.next(); rows != null; rows = input.next()) {
      held.rows.add(rows);
      if (account.mustSpill(held.bytes())) {
        return SpilledIndex.of(
            new Remainder(held.rows, account, input::next, workspace), keys, workspace);
      }
    }
    held.index();
    return held;
  }

  @Override
  public @Nullable Batch next() {
    workspace.cancellation.check();
    int count = Math.min(Rows.BATCH, to[0] - from[0]);
    if (index == null || count == 0) {
      return null;
    }
    for (int i = 0; i < count; i++) {
      places[i] = from[0]++;
    }
    index.resolve(places, count);
    return index.pick(places, count);
  }
}
