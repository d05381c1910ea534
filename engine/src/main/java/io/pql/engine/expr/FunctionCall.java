package io.pql.engine.expr;

import io.pql.engine.Cancellation;
import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.time.DateTimeException;
import java.util.List;

/** A scalar function. An argument of the wrong type gives null, and an unknown one unknown. */
public final class FunctionCall implements Evaluator {
  private final String name;
  private final FunctionEntry.RowCode code;
  private final Cancellation cancellation;
  private final List<Evaluator> arguments;
  private final int[] accepted;
  private final Vector[] values;
  private final Scratch scratch;

  public FunctionCall(
      FunctionEntry.Scalar function,
      List<Evaluator> arguments,
      Scratch scratch,
      Execution execution) {
    this.name = function.name();
    this.code = function.code().apply(execution);
    this.arguments = arguments;
    this.scratch = scratch;
    this.cancellation = execution.cancellation();
    boolean takesNulls = function.traits().contains(FunctionEntry.Trait.TAKES_NULLS);
    this.values = new Vector[arguments.size()];
    this.accepted = new int[arguments.size()];
    for (int k = 0; k < accepted.length; k++) {
      accepted[k] = function.parameter(k).accepts() | (takesNulls ? Kinds.mask(Kinds.NULL) : 0);
    }
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    for (int k = 0; k < values.length; k++) {
      values[k] = scratch.evaluate(arguments.get(k), frame);
    }
    cancellation.check();
    try {
      apply(frame.size(), out);
    } catch (ArithmeticException | DateTimeException e) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          name + " gives a value that is out of range: " + e.getMessage(),
          e);
    }
    for (Vector value : values) {
      scratch.release(value);
    }
  }

  private void apply(int size, Vector out) {
    if (code instanceof FunctionEntry.BatchCode batchCode) {
      batchCode.applyToAll(values[0], size, out);
      return;
    }
    for (int i = 0; i < size; i++) {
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
  }
}
