package io.pql.engine.relational;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.relational.Expr.Literal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Builds expressions, and tells what they depend on. */
public final class Exprs {
  public static final Literal TRUE = new Literal(ValueType.BOOLEAN, true);
  public static final Literal FALSE = new Literal(ValueType.BOOLEAN, false);
  public static final Literal UNKNOWN = nullOf(ValueType.BOOLEAN);

  private Exprs() {}

  public static Literal nullOf(ValueType type) {
    return new Literal(type, null);
  }

  public static Literal integer(long value) {
    return new Literal(ValueType.INTEGER, value);
  }

  public static Literal text(String value) {
    return new Literal(ValueType.TEXT, value);
  }

  public static Expr call(FunctionEntry.Scalar function, Expr... operands) {
    return new Expr.Call(function, List.of(operands), function.result());
  }

  public static Expr test(Form.Kind kind, Expr... operands) {
    return new Form(kind, List.of(operands), ValueType.BOOLEAN);
  }

  public static Expr not(Expr condition) {
    return is(condition, Form.Kind.NOT)
        ? condition.operands().get(0)
        : test(Form.Kind.NOT, condition);
  }

  public static Expr isNull(Expr value) {
    return test(Form.Kind.IS_NULL, value);
  }

  public static Expr and(List<Expr> conditions) {
    return connect(Form.Kind.AND, conditions, TRUE);
  }

  public static Expr or(List<Expr> conditions) {
    return connect(Form.Kind.OR, conditions, FALSE);
  }

  private static Expr connect(Form.Kind kind, List<Expr> conditions, Literal neutral) {
    List<Expr> flat = new ArrayList<>();
    for (Expr condition : conditions) {
      flat.addAll(is(condition, kind) ? condition.operands() : List.of(condition));
    }
    flat.removeIf(neutral::equals);
    return flat.isEmpty()
        ? neutral
        : flat.size() == 1 ? flat.get(0) : new Form(kind, flat, ValueType.BOOLEAN);
  }

  /** See {@link Form.Kind#CASE}. */
  public static Expr choice(Expr... operands) {
    return new Form(Form.Kind.CASE, List.of(operands), operands[1].type());
  }

  public static boolean is(Expr expr, Form.Kind kind) {
    return expr instanceof Form form && form.kind() == kind;
  }

  /** The conditions that must all be true for this one to be. */
  public static List<Expr> conjuncts(Expr condition) {
    return is(condition, Form.Kind.AND)
        ? condition.operands()
        : condition.equals(TRUE) ? List.of() : List.of(condition);
  }

  public static Set<Symbol> symbols(Collection<? extends Expr> exprs) {
    Set<Symbol> found = new LinkedHashSet<>();
    exprs.forEach(expr -> collect(expr, found));
    return found;
  }

  public static Set<Symbol> symbols(Expr expr) {
    return symbols(List.of(expr));
  }

  private static void collect(Expr expr, Set<Symbol> found) {
    if (expr instanceof Symbol symbol) {
      found.add(symbol);
    }
    for (Expr operand : expr.operands()) {
      collect(operand, found);
    }
  }

  public static boolean uses(Expr expr, Set<Symbol> symbols) {
    return contains(expr, part -> part instanceof Symbol symbol && symbols.contains(symbol));
  }

  public static boolean hasSubquery(Expr expr) {
    return contains(expr, part -> part instanceof Expr.Subquery);
  }

  /** Whether it matters how often, and for which rows, it is computed. */
  public static boolean isVolatile(Expr expr) {
    return contains(
        expr,
        part ->
            part instanceof Expr.Call call
                && call.function().traits().contains(FunctionEntry.Trait.VOLATILE));
  }

  public static boolean isConstant(Expr expr) {
    return !contains(expr, part -> part instanceof Symbol) && !isVolatile(expr);
  }

  private static boolean contains(Expr expr, Predicate<Expr> wanted) {
    for (Expr operand : expr.operands()) {
      if (contains(operand, wanted)) {
        return true;
      }
    }
    return wanted.test(expr);
  }
}
