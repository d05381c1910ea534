package io.pql.engine.expr;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;

/** An operator of two values. If either is unknown, so is the result. */
abstract class BinaryEvaluator implements Evaluator {
  private final Evaluator left;
  private final Evaluator right;
  private final Scratch scratch;

  BinaryEvaluator(Evaluator left, Evaluator right, Scratch scratch) {
    this.left = left;
    this.right = right;
    this.scratch = scratch;
  }

  /** Replaces each of the first {@code size} values of {@code left} with the result. */
  abstract void apply(Vector left, Vector right, int size);

  @Override
  public final void evaluate(Frame frame, Vector out) {
    left.evaluate(frame, out);
    Vector other = scratch.evaluate(right, frame);
    apply(out, other, frame.size());
    scratch.release(other);
  }

  static boolean isUnknown(Vector left, Vector right, int i) {
    return left.kinds[i] == Kinds.UNKNOWN || right.kinds[i] == Kinds.UNKNOWN;
  }
}
