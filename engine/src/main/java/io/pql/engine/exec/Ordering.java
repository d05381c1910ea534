package io.pql.engine.exec;

import io.pql.engine.Cancellation;
import io.pql.engine.analysis.Plan;
import io.pql.engine.eval.Evaluator;
import io.pql.engine.eval.Frame;
import io.pql.engine.eval.IndexSort;
import io.pql.engine.eval.Rows;
import io.pql.engine.eval.TermCompiler;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The sort keys of one scope. */
final class Ordering {
  private final Dataset data;
  private final Cancellation cancellation;
  private final List<Evaluator> keys = new ArrayList<>();
  private final boolean[] descending;

  Ordering(
      Dataset data, List<Plan.SortKey> sortKeys, TermCompiler compiler, Cancellation cancellation) {
    this.data = data;
    this.cancellation = cancellation;
    this.descending = new boolean[sortKeys.size()];
    for (Plan.SortKey key : sortKeys) {
      descending[keys.size()] = key.descending();
      keys.add(compiler.compile(key.term()));
    }
  }

  boolean isEmpty() {
    return keys.isEmpty();
  }

  /**
   * Evaluates the keys at {@code count} places, and returns a sort of the indexes of those places.
   *
   * @param batches gives the frame of the batch that starts at an index
   */
  IndexSort over(int count, IntFunction<Frame> batches) {
    Vector[] values = new Vector[keys.size()];
    Vector batch = data.newVector(Math.min(count, Rows.BATCH));
    for (int key = 0; key < values.length; key++) {
      values[key] = data.newVector(count);
      for (int from = 0; from < count; from += Rows.BATCH) {
        cancellation.check();
        Frame frame = batches.apply(from);
        keys.get(key).evaluate(frame, batch);
        values[key].copyRange(from, batch, frame.size());
      }
    }
    return new IndexSort((a, b) -> compare(values, a, b), cancellation);
  }

  private int compare(Vector[] values, int a, int b) {
    for (int key = 0; key < values.length; key++) {
      int order = Values.compare(values[key], a, values[key], b);
      if (order != 0) {
        return descending[key] ? -order : order;
      }
    }
    return 0;
  }
}
