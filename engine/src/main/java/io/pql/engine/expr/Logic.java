package io.pql.engine.expr;

import io.pql.engine.Cancellation;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.util.Arrays;
import java.util.List;

/**
 * {@code and} and {@code or} over any number of operands. A null operand makes the result null. An
 * unknown one, from a missing event, makes it unknown only if the others do not decide.
 */
public final class Logic implements Evaluator {
  private final long deciding;
  private final List<Evaluator> operands;
  private final Scratch scratch;
  private final Cancellation cancellation;

  public Logic(
      Operator operator, List<Evaluator> operands, Scratch scratch, Cancellation cancellation) {
    this.deciding = operator == Operator.OR ? 1 : 0;
    this.operands = operands;
    this.scratch = scratch;
    this.cancellation = cancellation;
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    int size = frame.size();
    Arrays.fill(out.kinds, 0, size, Kinds.BOOLEAN);
    Arrays.fill(out.bits, 0, size, 1 - deciding);
    for (Evaluator operand : operands) {
      cancellation.check();
      Vector values = scratch.evaluate(operand, frame);
      for (int i = 0; i < size; i++) {
        byte kind = values.kinds[i];
        if (kind == Kinds.BOOLEAN) {
          if (values.bits[i] == deciding && out.kinds[i] != Kinds.NULL) {
            out.set(i, Kinds.BOOLEAN, deciding);
          }
        } else if (kind != Kinds.UNKNOWN) {
          out.kinds[i] = Kinds.NULL;
        } else if (out.kinds[i] == Kinds.BOOLEAN && out.bits[i] != deciding) {
          out.kinds[i] = Kinds.UNKNOWN;
        }
      }
      scratch.release(values);
    }
  }

  /** {@code not}. */
  public record Not(Evaluator operand) implements Evaluator {
    @Override
    public void evaluate(Frame frame, Vector out) {
      operand.evaluate(frame, out);
      for (int i = 0, size = frame.size(); i < size; i++) {
        byte kind = out.kinds[i];
        out.set(
            i, kind == Kinds.BOOLEAN || kind == Kinds.UNKNOWN ? kind : Kinds.NULL, out.bits[i] ^ 1);
      }
    }
  }

  /** {@code is null}, the one test that is known even on a missing event. */
  public record IsNull(Evaluator operand) implements Evaluator {
    @Override
    public void evaluate(Frame frame, Vector out) {
      operand.evaluate(frame, out);
      for (int i = 0, size = frame.size(); i < size; i++) {
        out.setBoolean(i, out.isNull(i));
      }
    }
  }
}
