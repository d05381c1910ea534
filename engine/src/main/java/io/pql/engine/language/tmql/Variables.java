package io.pql.engine.language.tmql;

import io.pql.engine.relational.Lists;
import io.pql.grammar.tmql.TmqlExpression;
import io.pql.grammar.tmql.TmqlExpression.Binding;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which variables an expression leaves to what is around it. */
final class Variables {
  private Variables() {}

  static boolean isSpecial(String name) {
    return name.matches("[$@%]_|%%|\\$(#|\\d+)");
  }

  /** All that it reads, and does not bind with {@code in}. */
  static Set<String> mentioned(TmqlExpression node) {
    return collect(node, true);
  }

  /** The same, less those that a select inside it would give values to. */
  static Set<String> free(TmqlExpression node) {
    return collect(node, false);
  }

  private static Set<String> collect(TmqlExpression node, boolean ofSelects) {
    Set<String> names = new LinkedHashSet<>();
    if (node instanceof TmqlExpression.Variable variable && !isSpecial(variable.name())) {
      names.add(variable.name());
    }
    node.operands().forEach(operand -> names.addAll(collect(operand, ofSelects)));
    List<Binding> bindings =
        node instanceof TmqlExpression.For loop
            ? loop.bindings()
            : node instanceof TmqlExpression.Quantified some ? some.bindings() : List.of();
    for (int i = bindings.size() - 1; i >= 0; i--) {
      names.remove(bindings.get(i).variable().name());
      names.addAll(collect(bindings.get(i).values(), ofSelects));
    }
    if (!ofSelects
        && node instanceof TmqlExpression.Select select
        && select.loop().condition() != null) {
      names.removeAll(mentioned(select.loop().condition()));
    }
    return names;
  }

  /** The conditions that must all hold for one to. */
  static List<TmqlExpression> conjuncts(@Nullable TmqlExpression condition) {
    TmqlExpression bare = condition == null ? null : bare(condition);
    if (bare instanceof TmqlExpression.Operation both && both.operator().equals("&")) {
      return Lists.concat(conjuncts(both.operands().get(0)), conjuncts(both.operands().get(1)));
    }
    return bare == null ? List.of() : List.of(bare);
  }

  /** A condition without parentheses and without {@code exists}. */
  static TmqlExpression bare(TmqlExpression node) {
    boolean isWrapped =
        (node instanceof TmqlExpression.Tuple tuple
                && tuple.operands().size() == 1
                && !tuple.isOpen())
            || (node instanceof TmqlExpression.Operation operation
                && operation.operator().equals("exists"));
    return isWrapped ? bare(node.operands().get(0)) : node;
  }
}
