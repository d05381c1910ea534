package io.pql.engine.expr;

import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueIds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code in}. Constants are looked up in a hash table, so a long list costs no more than a short.
 */
final class Membership implements Evaluator {
  private final Evaluator operand;
  private final ValueIds constants;
  private final List<Evaluator> others;
  private final Scratch scratch;

  Membership(
      Evaluator operand,
      List<@Nullable Object> constants,
      List<Evaluator> others,
      Dictionaries dictionaries,
      Scratch scratch) {
    this.operand = operand;
    this.constants = new ValueIds(dictionaries);
    this.others = others;
    this.scratch = scratch;
    Vector value = new Vector(1, dictionaries);
    for (Object constant : constants) {
      value.setBoxed(0, constant);
      this.constants.idOf(value, 0);
    }
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    int size = frame.size();
    Vector values = scratch.evaluate(operand, frame);
    for (int i = 0; i < size; i++) {
      boolean found = !values.isNull(i) && constants.contains(values, i);
      out.set(i, values.kinds[i] == Kinds.UNKNOWN ? Kinds.UNKNOWN : Kinds.BOOLEAN, found ? 1 : 0);
    }
    for (Evaluator other : others) {
      Vector items = scratch.evaluate(other, frame);
      for (int i = 0; i < size; i++) {
        if (Comparison.holds(Operator.EQUAL, values, i, items, i)) {
          out.setBoolean(i, true);
        } else if (items.kinds[i] == Kinds.UNKNOWN && !out.isTrue(i)) {
          out.kinds[i] = Kinds.UNKNOWN;
        }
      }
      scratch.release(items);
    }
    scratch.release(values);
  }
}
