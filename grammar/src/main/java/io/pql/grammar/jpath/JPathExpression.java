package io.pql.grammar.jpath;

import io.pql.grammar.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression of JPath. */
public sealed interface JPathExpression {
  Position position();

  /** Those directly inside it for which the current value is the same as for itself. */
  default List<JPathExpression> operands() {
    if (this instanceof Step step) {
      return List.of(step.source);
    } else if (this instanceof Filter filter) {
      return List.of(filter.source);
    } else if (this instanceof Range range) {
      return List.of(range.source);
    } else if (this instanceof Prefix prefix) {
      return List.of(prefix.operand);
    } else if (this instanceof Binary binary) {
      return List.of(binary.left, binary.right);
    } else if (this instanceof Let let) {
      return List.of(let.value, let.body);
    }
    return this instanceof Structure object
        ? object.values
        : this instanceof Call call ? call.arguments : List.of();
  }

  /**
   * A whole statement.
   *
   * @param assigned the variable that it sets, with its dollar sign
   */
  record Statement(@Nullable String assigned, JPathExpression expression, int parameterCount) {
    /** Checks the syntax, or throws a {@link StatementException}. */
    public static Statement parse(String text) {
      return JPathTreeBuilder.parse(text);
    }
  }

  /** A BigInteger, Double, String or Boolean. */
  record Literal(Position position, Object value) implements JPathExpression {}

  /** A regular expression. */
  record Regex(Position position, String pattern) implements JPathExpression {}

  /** A question mark, counted from 0. */
  record Parameter(Position position, int index) implements JPathExpression {}

  /** A name with its dollar sign. The sign alone is the root. */
  record Variable(Position position, String name) implements JPathExpression {}

  /** The underscore. */
  record Current(Position position) implements JPathExpression {}

  /** A property of the current value; {@code isKey} if it is in backticks. */
  record Property(Position position, String name, boolean isKey) implements JPathExpression {}

  /** {@code source.each}. */
  record Step(Position position, JPathExpression source, JPathExpression each)
      implements JPathExpression {}

  /** {@code source[test]}, which may also be an index. */
  record Filter(Position position, JPathExpression source, JPathExpression test)
      implements JPathExpression {}

  /** {@code source[from..to]}. */
  record Range(Position position, JPathExpression source, JPathExpression from, JPathExpression to)
      implements JPathExpression {}

  /** {@code #}, {@code not} or {@code -}. */
  record Prefix(Position position, String operator, JPathExpression operand)
      implements JPathExpression {}

  /**
   * Two operands.
   *
   * @param previous the operator before this one in a chain without parentheses, or empty
   */
  record Binary(
      Position position,
      String operator,
      JPathExpression left,
      JPathExpression right,
      String previous)
      implements JPathExpression {}

  /** An object literal. Every property has been given a name. */
  record Structure(Position position, List<String> names, List<JPathExpression> values)
      implements JPathExpression {}

  /** {@code let name := value in body}. */
  record Let(Position position, String name, JPathExpression value, JPathExpression body)
      implements JPathExpression {}

  /** A function without its dollar sign. What a pipe brings is the last argument. */
  record Call(
      Position position, String function, List<Switch> switches, List<JPathExpression> arguments)
      implements JPathExpression {}

  /** One letter after a function. */
  record Switch(Position position, char letter, @Nullable JPathExpression value) {}
}
