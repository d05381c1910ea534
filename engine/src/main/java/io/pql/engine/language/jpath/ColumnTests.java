package io.pql.engine.language.jpath;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.RowTest;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Operator;
import io.pql.grammar.Scope;
import io.pql.grammar.jpath.JPathExpression;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides a filter for all components of a scope at once, where it compares plain attributes with
 * constants.
 */
final class ColumnTests {
  private static final Set<String> COMPARISONS = Set.of("=", "!=", "<", "<=", ">", ">=");

  private final Model model;
  private final Navigator navigator;
  private final Scope scope;

  ColumnTests(Model model, Navigator navigator, Scope scope) {
    this.model = model;
    this.navigator = navigator;
    this.scope = scope;
  }

  /** What finds the rows that pass; null if the test is of another form. */
  @Nullable Supplier<BitSet> of(JPathExpression test) {
    if (test instanceof JPathExpression.Prefix prefix && prefix.operator().equals("not")) {
      return negated(of(prefix.operand()));
    } else if (!(test instanceof JPathExpression.Binary)) {
      return null;
    }
    JPathExpression.Binary binary = (JPathExpression.Binary) test;
    if (COMPARISONS.contains(binary.operator())) {
      return binary.operator().equals("!=")
          ? negated(comparison(Operator.EQUAL, binary))
          : comparison(Operator.of(binary.operator()), binary);
    }
    boolean isAnd = binary.operator().equals("and");
    Supplier<BitSet> left = isAnd || binary.operator().equals("or") ? of(binary.left()) : null;
    Supplier<BitSet> right = left == null ? null : of(binary.right());
    if (left == null || right == null) {
      return null;
    }
    BiConsumer<BitSet, BitSet> connect = isAnd ? BitSet::and : BitSet::or;
    return () -> {
      BitSet rows = left.get();
      connect.accept(rows, right.get());
      return rows;
    };
  }

  private @Nullable Supplier<BitSet> negated(@Nullable Supplier<BitSet> passing) {
    return passing == null
        ? null
        : () -> {
          BitSet rows = passing.get();
          rows.flip(0, model.data().size(scope));
          return rows;
        };
  }

  private @Nullable Supplier<BitSet> comparison(Operator operator, JPathExpression.Binary test) {
    Object constant = constantOf(test.right());
    if (constant == null
        || !(test.left() instanceof JPathExpression.Property property)
        || (!property.isKey() && navigator.isLink(scope, property.name()))) {
      return null;
    }
    Field field = model.key(scope, property.name(), property.isKey()).field();
    // Here ids are strings, and strings have no order.
    boolean isAlike =
        (field.kinds() & (Kinds.COLLECTIONS | Kinds.mask(Kinds.UUID))) == 0
            && (operator == Operator.EQUAL
                || constant instanceof Number
                || constant instanceof Instant);
    Term term =
        new Term.Binary(
            operator,
            Term.Read.of(field),
            new Term.Constant(constant, Kinds.mask(Kinds.of(constant))),
            Kinds.mask(Kinds.BOOLEAN));
    return !isAlike
        ? null
        : () -> {
          BitSet rows = new BitSet();
          rows.set(0, model.data().size(scope));
          RowTest.retainOnAllThreads(
              scope,
              rows,
              new Worker(model.data(), model.execution()),
              worker -> RowTest.of(term, worker));
          return rows;
        };
  }

  private @Nullable Object constantOf(JPathExpression expression) {
    if (expression instanceof JPathExpression.Call call
        && call.function().equals("date")
        && call.arguments().size() == 1) {
      return constantOf(call.arguments().get(0)) instanceof String text
          ? Conversions.dateOf(text, model.execution().zone())
          : null;
    }
    List<Object> values = Compiler.constant(expression, model.execution());
    return values != null && values.size() == 1 ? values.get(0) : null;
  }
}
