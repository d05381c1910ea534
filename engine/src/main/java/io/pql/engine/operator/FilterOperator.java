package io.pql.engine.operator;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.ScanFrame;
import io.pql.engine.expr.Scratch;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.BitSet;

/** Keeps the rows at which a condition is true. */
public final class FilterOperator {
  private final Evaluator test;
  private final Scratch scratch;
  private final Cancellation cancellation;

  public FilterOperator(Evaluator test, Scratch scratch, Cancellation cancellation) {
    this.test = test;
    this.scratch = scratch;
    this.cancellation = cancellation;
  }

  public FilterOperator(Evaluator test, Worker worker) {
    this(test, worker.scratch(), worker.cancellation());
  }

  /**
   * Puts the passing places of a batch at the start of {@code places}, and returns their number.
   */
  public int select(Frame batch, int[] places) {
    cancellation.check();
    Vector results = scratch.evaluate(test, batch);
    int count = select(results, batch.size(), places);
    scratch.release(results);
    return count;
  }

  /** The same for a condition that has been evaluated. */
  public static int select(Vector results, int size, int[] places) {
    byte[] kinds = results.kinds;
    long[] bits = results.bits;
    int count = 0;
    for (int i = 0; i < size; i++) {
      // Which rows pass is hard to predict, so there is no branch.
      places[count] = i;
      count += (int) bits[i] & (((kinds[i] ^ Kinds.BOOLEAN) - 1) >>> 31);
    }
    return count;
  }

  /** Those of some rows of a scope that pass. */
  public BitSet passing(Dataset data, Scope scope, BitSet rows) {
    if (rows.isEmpty()) {
      return new BitSet();
    }
    ScanFrame frame = new ScanFrame(data, scope);
    int[] places = new int[Rows.BATCH];
    long[] words = new long[rows.length() / Long.SIZE + 1];
    for (int from = 0; frame.fill(rows, from); from = frame.end()) {
      for (int i = 0, count = select(frame, places); i < count; i++) {
        int row = frame.rows().get(places[i]);
        words[row / Long.SIZE] |= 1L << row;
      }
    }
    return BitSet.valueOf(words);
  }
}
