package io.pql.engine.expr;

import io.pql.engine.EngineException;
import io.pql.engine.store.LogLimits;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.util.Arrays;

/** The four operators on numbers, joining strings, and the days between datetimes. */
public final class Arithmetic extends BinaryEvaluator {
  private static final double MILLIS_PER_DAY = 86_400_000;

  private final Operator operator;

  Arithmetic(Operator operator, Evaluator left, Evaluator right, Scratch scratch) {
    super(left, right, scratch);
    this.operator = operator;
  }

  @Override
  void apply(Vector left, Vector right, int size) {
    for (int i = 0; i < size; i++) {
      apply(operator, left, right, i);
    }
  }

  /** Replaces one value of {@code left} by the result. */
  public static void apply(Operator operator, Vector left, Vector right, int i) {
    byte kind = left.kinds[i];
    if (!Kinds.areComparable(kind, right.kinds[i])) {
      left.kinds[i] = isUnknown(left, right, i) ? Kinds.UNKNOWN : Kinds.NULL;
    } else if (Kinds.isNumber(kind)) {
      left.setFloat(i, calculate(operator, left.number(i), right.number(i)));
    } else if (kind == Kinds.DATE && operator == Operator.SUBTRACT) {
      left.setFloat(i, (left.bits[i] - right.bits[i]) / MILLIS_PER_DAY);
    } else if (kind == Kinds.STRING && operator == Operator.ADD) {
      left.setText(i, kind, join(left.bytes(i), right.bytes(i)));
    } else {
      left.kinds[i] = Kinds.NULL;
    }
  }

  private static double calculate(Operator operator, double a, double b) {
    return operator == Operator.ADD
        ? a + b
        : operator == Operator.SUBTRACT ? a - b : operator == Operator.MULTIPLY ? a * b : a / b;
  }

  private static byte[] join(byte[] first, byte[] second) {
    if (first.length + second.length > LogLimits.MAX_VALUE_BYTES) {
      throw new EngineException(
          EngineException.Kind.LIMIT,
          "a joined string has too many bytes; the limit is " + LogLimits.MAX_VALUE_BYTES);
    }
    byte[] joined = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, joined, first.length, second.length);
    return joined;
  }
}
