package io.pql.engine.match;

import io.pql.engine.Cancellation;
import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementLimits;

/** Where matching stands: the trace, and the events that conditions can refer to. */
final class TraceState {
  final Dataset data;
  final Cancellation cancellation;

  /** For each level of value expressions, from the statement inwards, the event being tested. */
  final int[] subjects = new int[StatementLimits.MAX_DEPTH + 1];

  int trace = -1;
  int firstEvent;
  int endEvent;

  TraceState(Dataset data, Cancellation cancellation) {
    this.data = data;
    this.cancellation = cancellation;
  }

  void enter(int newTrace) {
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    trace = newTrace;
    firstEvent = starts[newTrace];
    endEvent = starts[newTrace + 1];
  }
}
