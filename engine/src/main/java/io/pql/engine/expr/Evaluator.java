package io.pql.engine.expr;

import io.pql.engine.value.Vector;

/** An expression, ready to run. */
public interface Evaluator {
  /** Puts the value at each place of the frame into the same place of {@code out}. */
  void evaluate(Frame frame, Vector out);
}
