package io.pql.engine.relational.run;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Scratch;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;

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
    int size = frame.size();
    if (out.areWhole(size) && other.areWhole(size)) {
      compareWhole(out.bits, other.bits, size);
      Arrays.fill(out.kinds, 0, size, Kinds.BOOLEAN);
    } else {
      compare(out, other, size);
    }
    scratch.release(other);
  }

  private void compareWhole(long[] values, long[] others, int size) {
    int ifLess = outcomes & 1;
    int ifEqual = (outcomes >> 1) & 1;
    int ifGreater = outcomes >> 2;
    for (int i = 0; i < size; i++) {
      long a = values[i];
      long b = others[i];
      values[i] =
          ifEqual
              ^ (Values.isLess(a, b) & (ifLess ^ ifEqual))
              ^ (Values.isLess(b, a) & (ifGreater ^ ifEqual));
    }
  }

  private void compare(Vector out, Vector other, int size) {
    for (int i = 0; i < size; i++) {
      if (!matchesNull && (out.isNull(i) || other.isNull(i))) {
        out.setNull(i);
      } else {
        out.set(
            i,
            Kinds.BOOLEAN,
            (outcomes >> (1 + Integer.signum(Values.compare(out, i, other, i)))) & 1);
      }
    }
  }
}
