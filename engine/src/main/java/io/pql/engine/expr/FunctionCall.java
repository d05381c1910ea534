package io.pql.engine.expr;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.List;

/** A scalar function. An argument of the wrong type gives null, and an unknown one unknown. */
final class FunctionCall implements Evaluator {
  private final FunctionEntry.RowCode code;
  private final List<Evaluator> arguments;
  private final int[] accepted;
  private final Vector[] values;
  private final Scratch scratch;

  FunctionCall(FunctionEntry.Scalar function, List<Evaluator> arguments, Worker worker) {
    this.code = function.code().apply(worker.execution());
    this.arguments = arguments;
    this.scratch = worker.scratch();
    this.values = new Vector[arguments.size()];
    this.accepted = new int[arguments.size()];
    for (int k = 0; k < accepted.length; k++) {
      accepted[k] = function.parameters().get(k).accepts();
    }
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    for (int k = 0; k < values.length; k++) {
      values[k] = scratch.evaluate(arguments.get(k), frame);
    }
    for (int i = 0, size = frame.size(); i < size; i++) {
      int refused = 0;
      for (int k = 0; k < values.length; k++) {
        refused |= Kinds.mask(values[k].kinds[i]) & ~accepted[k];
      }
      if (refused == 0) {
        code.apply(values, i, out);
      } else {
        out.kinds[i] = (refused & Kinds.mask(Kinds.UNKNOWN)) != 0 ? Kinds.UNKNOWN : Kinds.NULL;
      }
    }
    for (Vector value : values) {
      scratch.release(value);
    }
  }
}
