package io.pql.engine.language.match;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementLimits;

/** Where matching stands: the trace, and the events that conditions can refer to. */
final class TraceState {
  final Worker worker;
  final Dataset data;
  final Split split;
  final Cancellation cancellation;

  /** For each level of value expressions, from the statement inwards, the event being tested. */
  final int[] subjects = new int[StatementLimits.MAX_DEPTH + 1];

  int trace;
  int firstEvent;
  int endEvent;

  /** Stands before the first trace of the split. */
  TraceState(Split split, Worker worker) {
    this.worker = worker;
    this.data = worker.data();
    this.cancellation = worker.cancellation();
    this.split = split;
    this.trace = split.first(data, Scope.TRACE) - 1;
  }

  void enter(int newTrace) {
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    trace = newTrace;
    firstEvent = starts[newTrace];
    endEvent = starts[newTrace + 1];
  }
}
