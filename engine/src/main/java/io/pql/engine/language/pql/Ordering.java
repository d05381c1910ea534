package io.pql.engine.language.pql;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Scratch;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.operator.SortOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The sort keys of one scope. */
final class Ordering {
  private final List<Evaluator> keys = new ArrayList<>();
  private final SortOperator sort;
  private final Scratch scratch;

  Ordering(List<PqlPlan.SortKey> sortKeys, Worker worker) {
    List<SortOrder> orders = new ArrayList<>();
    for (PqlPlan.SortKey key : sortKeys) {
      orders.add(SortOrder.nullsHigh(key.descending()));
      keys.add(worker.compile(key.term()));
    }
    sort = new SortOperator(orders, worker.cancellation());
    scratch = worker.scratch();
  }

  boolean isEmpty() {
    return keys.isEmpty();
  }

  /** A sort of {@code count} places; {@code batches} gives the frame of those from an index on. */
  SortOperator over(int count, IntFunction<Frame> batches) {
    return sort.by(keys, count, batches, scratch);
  }
}
