package io.pql.engine.language.pql;

import io.pql.engine.store.StandardAttribute;
import io.pql.grammar.Expression;
import io.pql.grammar.Precedence;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import io.pql.grammar.pql.Query;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The labels of result columns. */
final class Labels {
  private Labels() {}

  /**
   * The names that a column selected as {@code spelling} can have, the most exact first. There are
   * none if that is no PQL expression.
   */
  static List<String> ofSpelling(String spelling) {
    try {
      List<Query.SelectItem> items = Query.parse("select " + spelling).select();
      if (items.size() != 1 || !(items.get(0) instanceof Query.Projection item)) {
        return List.of();
      }
      String name = of(item.expression());
      return item.expression() instanceof Expression.Reference reference
              && reference.form() == Expression.Form.BRACKETED
          ? List.of("[" + name + "]", name)
          : List.of(name);
    } catch (StatementException e) {
      return List.of();
    }
  }

  /** An expression with full names, and with parentheses only where they matter. */
  static String of(Expression expression) {
    if (expression instanceof Expression.Literal literal) {
      return prefix(literal.scope()) + literal.text();
    } else if (expression instanceof Expression.Parameter parameter) {
      return prefix(parameter.scope()) + "?";
    } else if (expression instanceof Expression.Reference reference) {
      return "^".repeat(reference.hoists()) + prefix(reference.scope()) + keyOf(reference);
    } else if (expression instanceof Expression.Call call) {
      return prefix(call.scope())
          + call.name()
          + "("
          + join(call.arguments(), ", ", Precedence.OR)
          + ")";
    } else if (expression instanceof Expression.Binary binary) {
      Precedence level = binary.operator().precedence();
      return left(binary.left(), level)
          + " "
          + binary.operator().symbol()
          + " "
          + wrap(binary.right(), level.takesOnRight(precedence(binary.right())));
    } else if (expression instanceof Expression.Logical chain) {
      return join(
          chain.operands(), " " + chain.operator().symbol() + " ", chain.operator().precedence());
    } else if (expression instanceof Expression.Not not) {
      return "not " + join(List.of(not.operand()), "", Precedence.NOT);
    } else if (expression instanceof Expression.IsNull test) {
      return left(test.operand(), Precedence.NULL_TEST)
          + (test.negated() ? " is not null" : " is null");
    }
    Expression.In in = (Expression.In) expression;
    return left(in.operand(), Precedence.MEMBERSHIP)
        + (in.negated() ? " not in (" : " in (")
        + join(in.items(), ", ", Precedence.OR)
        + ")";
  }

  private static String keyOf(Expression.Reference reference) {
    StandardAttribute standard =
        reference.form() == Expression.Form.STANDARD
            ? StandardAttribute.named(reference.scope(), reference.name())
            : null;
    return standard != null
        ? standard.key()
        : (reference.form() == Expression.Form.CLASSIFIER ? "classifier:" : "") + reference.name();
  }

  private static String prefix(@Nullable Scope scope) {
    return scope == null ? "" : scope + ":";
  }

  private static String left(Expression operand, Precedence level) {
    return wrap(operand, level.takesOnLeft(precedence(operand)));
  }

  private static String join(List<Expression> operands, String separator, Precedence loosest) {
    StringJoiner joined = new StringJoiner(separator);
    for (Expression operand : operands) {
      joined.add(wrap(operand, precedence(operand).compareTo(loosest) <= 0));
    }
    return joined.toString();
  }

  private static String wrap(Expression operand, boolean bare) {
    return bare ? of(operand) : "(" + of(operand) + ")";
  }

  private static Precedence precedence(Expression expression) {
    if (expression instanceof Expression.Binary binary) {
      return binary.operator().precedence();
    } else if (expression instanceof Expression.Logical chain) {
      return chain.operator().precedence();
    } else if (expression instanceof Expression.In) {
      return Precedence.MEMBERSHIP;
    } else if (expression instanceof Expression.IsNull) {
      return Precedence.NULL_TEST;
    }
    return expression instanceof Expression.Not ? Precedence.NOT : Precedence.OPERAND;
  }
}
