package io.pql.engine.expr;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;

/** Reads what was worked out for every row before the pass began. */
record KnownValues(Term.OfRow term) implements Evaluator {
  @Override
  public void evaluate(Frame frame, Vector out) {
    Rows rows = frame.rows(term.variable());
    for (int i = 0; i < rows.size(); i++) {
      int row = rows.get(i);
      if (row == Rows.MISSING) {
        out.kinds[i] = Kinds.UNKNOWN;
      } else if (term instanceof Term.Computed computed) {
        out.copy(i, computed.values(), row);
      } else {
        out.setBoolean(i, ((Term.Chosen) term).rows().get(row));
      }
    }
  }
}
