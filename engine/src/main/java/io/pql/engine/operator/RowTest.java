package io.pql.engine.operator;

import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import java.util.BitSet;
import java.util.function.Function;

/** Drops the rows of a scope that fail. Belongs to one worker. */
public interface RowTest {
  void retain(Scope scope, BitSet rows);

  /** That a condition is true. */
  static RowTest of(Term condition, Worker worker) {
    FilterOperator filter = new FilterOperator(worker.compile(condition), worker);
    return (scope, rows) -> rows.and(filter.passing(worker.data(), scope, rows));
  }

  /**
   * Shares the rows out, if they are many. {@code tests} is given {@code worker} for the caller's
   * thread.
   */
  static void retainOnAllThreads(
      Scope scope, BitSet rows, Worker worker, Function<Worker, RowTest> tests) {
    int threads = worker.threads().count();
    // Few, because each has a set as long as its last row.
    BitSet[] parts =
        new BitSet[threads == 1 ? 1 : Math.min(Split.partsOf(rows.cardinality()), 3 * threads)];
    if (parts.length == 1) {
      tests.apply(worker).retain(scope, rows);
      return;
    }
    long first = rows.nextSetBit(0);
    long span = rows.length() - first;
    Thread caller = Thread.currentThread();
    worker
        .threads()
        .run(
            parts.length,
            () -> tests.apply(Thread.currentThread().equals(caller) ? worker : worker.another()),
            (test, part) -> {
              parts[part] = rows.get(0, (int) (first + span * (part + 1) / parts.length));
              parts[part].clear(0, (int) (first + span * part / parts.length));
              test.retain(scope, parts[part]);
            });
    rows.clear();
    for (BitSet part : parts) {
      rows.or(part);
    }
  }
}
