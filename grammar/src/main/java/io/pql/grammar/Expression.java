package io.pql.grammar;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression of PQL as written. */
public sealed interface Expression {
  Position position();

  /**
   * A value: a String, Long, Double, Boolean, UUID, Instant, a LocalDateTime where no zone was
   * written, or null.
   */
  record Literal(Position position, @Nullable Scope scope, @Nullable Object value, String text)
      implements Expression {}

  /** A question mark; {@code index} counts them from 0 through the statement. */
  record Parameter(Position position, @Nullable Scope scope, int index) implements Expression {}

  /** An attribute or classifier, with the number of carets before it. */
  record Reference(Position position, int hoists, Scope scope, Form form, String name)
      implements Expression {}

  /** How a reference is written. */
  enum Form {
    STANDARD,
    BRACKETED,
    CLASSIFIER
  }

  /** A scalar or aggregate function. */
  record Call(Position position, @Nullable Scope scope, String name, List<Expression> arguments)
      implements Expression {}

  /** Arithmetic, a comparison or a text match. */
  record Binary(Position position, Operator operator, Expression left, Expression right)
      implements Expression {}

  /** A chain of {@code and} or of {@code or}, kept flat so that its length costs no stack. */
  record Logical(Position position, Operator operator, List<Expression> operands)
      implements Expression {}

  /** Negation. */
  record Not(Position position, Expression operand) implements Expression {}

  /** {@code is null} or {@code is not null}. */
  record IsNull(Position position, Expression operand, boolean negated) implements Expression {}

  /**
   * {@code trace in (...)} and its kin, with a statement of another language in the parentheses.
   *
   * @param opening where the parenthesis opens
   */
  record Among(
      Position position, Scope scope, boolean negated, Position opening, int firstParameter)
      implements Expression {}

  /** {@code in} or {@code not in}. */
  record In(Position position, Expression operand, List<Expression> items, boolean negated)
      implements Expression {}
}
