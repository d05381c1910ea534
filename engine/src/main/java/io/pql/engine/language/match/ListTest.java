package io.pql.engine.language.match;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.util.function.BiPredicate;

/** A comparison whose sides may have several values. */
record ListTest(OperandReader left, OperandReader right, BiPredicate<ValueList, ValueList> test)
    implements Evaluator {
  /** Compares one value with another. */
  interface PairTest {
    boolean holds(Vector left, int i, Vector right, int j);
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    left.prepare(frame);
    right.prepare(frame);
    for (int i = 0; i < frame.size(); i++) {
      out.setBoolean(i, test.test(left.at(frame, i), right.at(frame, i)));
    }
  }

  /**
   * A list equals only a list with the same items, and has no order. The values of several events
   * pass if any one of them does, as hoisted values do in PQL.
   */
  static boolean compare(Operator operator, PairTest pair, ValueList left, ValueList right) {
    if (left.isList || right.isList) {
      boolean same = left.isList && right.isList && left.hasSameItems(right);
      return operator == Operator.EQUAL
          ? same
          : operator == Operator.NOT_EQUAL && !same && !left.isNull() && !right.isNull();
    } else if (operator == Operator.EQUAL) {
      return left.overlaps(right);
    }
    for (int i = 0; i < left.size(); i++) {
      for (int j = 0; j < right.size(); j++) {
        if (pair.holds(left.values(), i, right.values(), j)) {
          return true;
        }
      }
    }
    return false;
  }
}
