package io.pql.engine.eval;

import io.pql.engine.Cancellation;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.BitSet;

/** Finds the rows at which a condition is true. */
public final class Selection {
  private Selection() {}

  /** Those of {@code rows} that pass {@code test}. */
  public static BitSet passing(
      Dataset data, Scope scope, BitSet rows, Evaluator test, Cancellation cancellation) {
    if (rows.isEmpty()) {
      return new BitSet();
    }
    ScanFrame frame = new ScanFrame(data, scope);
    Vector results = data.newVector(Rows.BATCH);
    long[] words = new long[rows.length() / Long.SIZE + 1];
    for (int from = 0; frame.fill(rows, from); from = frame.end()) {
      cancellation.check();
      test.evaluate(frame, results);
      mark(frame.rows(), results, words);
    }
    return BitSet.valueOf(words);
  }

  private static void mark(Rows batch, Vector results, long[] words) {
    for (int i = 0; i < batch.size(); i++) {
      int row = batch.get(i);
      words[row >>> 6] |= (results.kinds[i] == Kinds.BOOLEAN ? results.bits[i] : 0) << row;
    }
  }
}
