package io.pql.grammar.qql;

import io.pql.grammar.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression of QQL. Operators and keywords are in lower case. */
public sealed interface QqlExpression {
  Position position();

  /** A Long, Double, BigDecimal, String or Boolean, or null. */
  record Literal(Position position, @Nullable Object value) implements QqlExpression {}

  /** A question mark, counted from 0. */
  record Parameter(Position position, int index) implements QqlExpression {}

  /** Where a name is looked for. */
  enum Lookup {
    ANY,
    PROPERTY,
    LOADGROUP,
    GLOBAL,
    KEYWORD
  }

  /** A word at the start of a chain. */
  record Name(Position position, String name, Lookup lookup) implements QqlExpression {}

  /** A word after a dot. {@code text} is the chain up to it, as written. */
  record Member(Position position, QqlExpression target, String name, String text)
      implements QqlExpression {}

  /** A name with parentheses, after a dot if it has a target. */
  record Call(
      Position position,
      @Nullable QqlExpression target,
      String name,
      List<Argument> arguments,
      String text)
      implements QqlExpression {}

  /** One that may name its parameter. */
  record Argument(@Nullable String name, QqlExpression value) {}

  /** {@code target[index]}. */
  record Index(Position position, QqlExpression target, QqlExpression index)
      implements QqlExpression {}

  /** {@code target { ... }}. */
  record Nested(Position position, QqlExpression target, QqlBlock block) implements QqlExpression {}

  /** Items in square brackets. */
  record Listed(Position position, List<QqlExpression> items) implements QqlExpression {}

  /** {@code -}, {@code not}, {@code isnull} or {@code empty}. */
  record Unary(Position position, String operator, QqlExpression operand)
      implements QqlExpression {}

  /** Two operands. */
  record Binary(
      Position position,
      String operator,
      boolean mindsCase,
      QqlExpression left,
      QqlExpression right)
      implements QqlExpression {}

  /** A double-quoted string, or a group inside one, whose constant parts depend on the others. */
  record Template(
      Position position, List<Part> parts, boolean isGroup, @Nullable QqlExpression fallback)
      implements QqlExpression {}

  /** A piece of a template. */
  record Part(QqlExpression value, boolean isConstant) {}
}
