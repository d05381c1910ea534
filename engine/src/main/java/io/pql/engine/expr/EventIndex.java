package io.pql.engine.expr;

import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;

/** The position of each event in its trace, from 1. */
public final class EventIndex implements Evaluator {
  private final int[] starts;
  private int trace;

  public EventIndex(Dataset data) {
    starts = data.starts(Scope.TRACE, Scope.EVENT);
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    Rows events = frame.rows(Variable.EVENT);
    for (int i = 0; i < events.size(); i++) {
      trace = Dataset.owner(starts, events.get(i), trace);
      out.set(i, Kinds.INT, events.get(i) - starts[trace] + 1L);
    }
  }
}
