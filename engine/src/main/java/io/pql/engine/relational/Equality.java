package io.pql.engine.relational;

import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr.Form;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A condition that a hash table can answer: a value of the rows searched equals one from outside.
 */
record Equality(Expr wanted, Expr searched, boolean matchesNull) {
  /** Null unless one side uses only {@code searched} symbols, and the other none of them. */
  static @Nullable Equality of(Expr condition, Set<Symbol> searched) {
    Expr test = withoutNullCase(condition);
    boolean matchesNull = Exprs.is(test, Form.Kind.NOT_DISTINCT);
    if ((!matchesNull && !Exprs.is(test, Form.Kind.EQUAL)) || Exprs.isVolatile(test)) {
      return null;
    }
    for (int side = 0; side < 2; side++) {
      Set<Symbol> own = Exprs.symbols(test.operands().get(side));
      Expr other = test.operands().get(1 - side);
      if (!own.isEmpty()
          && searched.containsAll(own)
          && !Exprs.uses(other, searched)
          && !Exprs.isConstant(other)) {
        return new Equality(other, test.operands().get(side), matchesNull);
      }
    }
    return null;
  }

  /** BI tools write {@code a = b OR (a IS NULL AND b IS NULL)}. */
  private static Expr withoutNullCase(Expr condition) {
    List<Expr> cases = condition.operands();
    if (Exprs.is(condition, Form.Kind.OR)
        && cases.size() == 2
        && Exprs.is(cases.get(0), Form.Kind.EQUAL)) {
      List<Expr> sides = cases.get(0).operands();
      if (Set.copyOf(Exprs.conjuncts(cases.get(1)))
          .equals(Set.copyOf(Lists.map(sides, Exprs::isNull)))) {
        return new Form(Form.Kind.NOT_DISTINCT, sides, ValueType.BOOLEAN);
      }
    }
    return condition;
  }
}
