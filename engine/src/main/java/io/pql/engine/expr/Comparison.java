package io.pql.engine.expr;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;

/** The six comparisons. Null compares false, and values of different types are merely unequal. */
public final class Comparison extends BinaryEvaluator {
  private static final int LESS = 1;
  private static final int EQUAL = 2;
  private static final int GREATER = 4;
  private static final int OTHER_TYPE = 8;

  private final int accepted;

  public Comparison(Operator operator, Evaluator left, Evaluator right, Scratch scratch) {
    super(left, right, scratch);
    accepted = outcomes(operator);
  }

  private static int outcomes(Operator operator) {
    return switch (operator) {
      case EQUAL -> EQUAL;
      case NOT_EQUAL -> LESS | GREATER | OTHER_TYPE;
      case LESS -> LESS;
      case LESS_OR_EQUAL -> LESS | EQUAL;
      case GREATER -> GREATER;
      case GREATER_OR_EQUAL -> GREATER | EQUAL;
      default -> throw new IllegalArgumentException(operator.symbol());
    };
  }

  /** Compares one pair of values. */
  public static boolean holds(Operator operator, Vector left, int i, Vector right, int j) {
    return (outcomes(operator) & outcome(left, i, right, j)) != 0;
  }

  private static int outcome(Vector left, int i, Vector right, int j) {
    if (Kinds.areComparable(left.kinds[i], right.kinds[j])) {
      int order = Values.compare(left, i, right, j);
      return order < 0 ? LESS : order > 0 ? GREATER : EQUAL;
    }
    return left.isNull(i) || right.isNull(j) ? 0 : OTHER_TYPE;
  }

  @Override
  void apply(Vector left, Vector right, int size) {
    for (int i = 0; i < size; i++) {
      if (isUnknown(left, right, i)) {
        left.kinds[i] = Kinds.UNKNOWN;
      } else {
        left.setBoolean(i, (accepted & outcome(left, i, right, i)) != 0);
      }
    }
  }
}
