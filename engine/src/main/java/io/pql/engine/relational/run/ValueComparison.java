package io.pql.engine.relational.run;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Scratch;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;

/** Compares two values of one type, or two numbers. */
final class ValueComparison implements Evaluator {
  /** Bit 0 is set if it holds for less, bit 1 for equal and bit 2 for greater. */
  private final int outcomes;

  private final boolean matchesNull;
  private final Evaluator left;
  private final Evaluator right;
  private final Scratch scratch;

  ValueComparison(Form.Kind kind, Evaluator left, Evaluator right, Scratch scratch) {
    this.outcomes =
        switch (kind) {
          case LESS -> 0b001;
          case LESS_OR_EQUAL -> 0b011;
          case GREATER -> 0b100;
          case GREATER_OR_EQUAL -> 0b110;
          case NOT_EQUAL -> 0b101;
          default -> 0b010;
        };
    this.matchesNull = kind == Form.Kind.NOT_DISTINCT;
    this.left = left;
    this.right = right;
    this.scratch = scratch;
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    left.evaluate(frame, out);
    Vector other = scratch.evaluate(right, frame);
    for (int i = 0, size = frame.size(); i < size; i++) {
      byte kind = out.kinds[i];
      if (kind == other.kinds[i] && (kind == Kinds.INT || kind == Kinds.DATE)) {
        long a = out.bits[i];
        long b = other.bits[i];
        out.set(i, Kinds.BOOLEAN, (outcomes >> ((a >= b ? 1 : 0) + (a > b ? 1 : 0))) & 1);
      } else if (!matchesNull && (out.isNull(i) || other.isNull(i))) {
        out.setNull(i);
      } else {
        out.set(
            i,
            Kinds.BOOLEAN,
            (outcomes >> (1 + Integer.signum(Values.compare(out, i, other, i)))) & 1);
      }
    }
    scratch.release(other);
  }
}
