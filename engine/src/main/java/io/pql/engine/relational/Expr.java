package io.pql.engine.relational;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value that is computed for each row. */
public sealed interface Expr permits Symbol, Expr.Literal, Expr.Call, Expr.Form, Expr.Subquery {
  ValueType type();

  List<Expr> operands();

  /**
   * A Boolean, Double, BigDecimal or String, or a Long for any type that is whole bits; or null.
   */
  record Literal(ValueType type, @Nullable Object value) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of();
    }
  }

  /** A function, whose operands have the types of its parameters. */
  record Call(FunctionEntry.Scalar function, List<Expr> operands, ValueType type) implements Expr {}

  /** What the planner has to understand, or what computes only some of its operands. */
  record Form(Kind kind, List<Expr> operands, ValueType type) implements Expr {
    /** The comparisons come first. */
    public enum Kind {
      EQUAL,
      NOT_EQUAL,
      LESS,
      LESS_OR_EQUAL,
      GREATER,
      GREATER_OR_EQUAL,
      /** Equal, or both null. */
      NOT_DISTINCT,
      AND,
      OR,
      NOT,
      IS_NULL,
      /** Conditions and their results in turn, and last the result if none is true. */
      CASE,
      COALESCE,
      /** Whether the first operand equals one of the others, which are constants. */
      IN_LIST;

      /** The comparison that holds with the operands swapped. */
      public Kind mirrored() {
        return switch (this) {
          case LESS -> GREATER;
          case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
          case GREATER -> LESS;
          case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
          default -> this;
        };
      }
    }
  }

  /**
   * A value that follows from the rows of a plan.
   *
   * @param column what is read from those rows; null for EXISTS
   * @param operands the value that IN looks for, and then the outer symbols that the plan uses
   */
  record Subquery(Use use, Plan plan, @Nullable Symbol column, List<Expr> operands)
      implements Expr {
    /** What is asked of the rows. */
    public enum Use {
      /** The value in the only row; null if there is none. */
      VALUE,
      EXISTS,
      IN
    }

    public static Subquery value(Plan plan, Symbol column) {
      return new Subquery(Use.VALUE, plan, column, List.copyOf(Plans.outer(plan)));
    }

    public static Subquery exists(Plan plan) {
      return new Subquery(Use.EXISTS, plan, null, List.copyOf(Plans.outer(plan)));
    }

    public static Subquery in(Expr wanted, Plan plan, Symbol column) {
      return new Subquery(Use.IN, plan, column, Lists.concat(List.of(wanted), Plans.outer(plan)));
    }

    public List<Symbol> outer() {
      return operands.stream().skip(use == Use.IN ? 1 : 0).map(Symbol.class::cast).toList();
    }

    @Override
    public ValueType type() {
      return use == Use.VALUE ? requireNonNull(column).type() : ValueType.BOOLEAN;
    }
  }
}
