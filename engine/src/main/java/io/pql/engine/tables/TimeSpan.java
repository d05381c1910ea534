package io.pql.engine.tables;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Variable;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;

/** The earliest and latest timestamp of each trace, and the time between them. */
final class TimeSpan implements Evaluator {
  /** Which of the three is wanted. */
  enum Part {
    START,
    END,
    SECONDS
  }

  private final int[] starts;
  private final EventStream times;
  private final Part part;

  TimeSpan(Dataset data, Field time, Part part) {
    this.starts = data.starts(Scope.TRACE, Scope.EVENT);
    this.times = new EventStream(data, time);
    this.part = part;
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    Rows traces = frame.rows(Variable.TRACE);
    for (int i = 0; i < traces.size(); i++) {
      long earliest = Long.MAX_VALUE;
      long latest = Long.MIN_VALUE;
      for (int event = starts[traces.get(i)]; event < starts[traces.get(i) + 1]; event++) {
        int slot = times.slot(event);
        if (!times.values().isNull(slot)) {
          earliest = Math.min(earliest, times.values().bits[slot]);
          latest = Math.max(latest, times.values().bits[slot]);
        }
      }
      if (earliest > latest) {
        out.kinds[i] = Kinds.NULL;
      } else if (part == Part.SECONDS) {
        out.setFloat(i, (latest - earliest) / 1000.0);
      } else {
        out.set(i, Kinds.DATE, part == Part.START ? earliest : latest);
      }
    }
  }
}
