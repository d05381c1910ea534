package io.pql.grammar.match;

import io.pql.grammar.Expression;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One or more MATCH statements. */
public record MatchPattern(List<Step> steps, int parameterCount) {
  /** Parses a pattern, or throws a {@link StatementException}. */
  public static MatchPattern parse(String text) {
    return MatchTreeBuilder.parse(text);
  }

  /** One statement of the pattern. The selectors stand in the order they apply: right to left. */
  public record Step(
      Position position,
      List<Selector> selectors,
      @Nullable String name,
      @Nullable Condition filter,
      @Nullable Join join) {}

  /** {@code JOINING name WHERE condition}. */
  public record Join(Position position, String name, Condition condition) {}

  /** Distributes events into matches, or orders or trims each match. */
  public sealed interface Selector {}

  /** The selectors that are a single word. */
  public enum Cardinality implements Selector {
    ALL,
    EACH,
    ANY,
    NONE
  }

  /** {@code GROUPED BY}. */
  public record GroupedBy(Key column) implements Selector {}

  /** {@code IN ... ORDER BY}. */
  public record OrderedBy(Key column, boolean descending) implements Selector {}

  /** {@code FIRST n} or {@code LAST n}. */
  public record Take(boolean last, Expression count) implements Selector {}

  /** A test of one event. */
  public sealed interface Condition {}

  /** A chain of {@code AND} or of {@code OR}. */
  public record Junction(Operator operator, List<Condition> operands) implements Condition {}

  /** {@code NOT}. */
  public record Negation(Condition operand) implements Condition {}

  /** {@code TYPE 'x'}. */
  public record TypeTest(Expression type) implements Condition {}

  /** One of the operators that PQL has too. */
  public record Comparison(Position position, Operator operator, Operand left, Operand right)
      implements Condition {}

  /** The list operators, each of which asks whether two sides share a value. */
  public record Overlap(
      Position position, String word, boolean negated, Operand left, Operand right)
      implements Condition {}

  /** One side of a comparison. */
  public sealed interface Operand {}

  /** A literal or parameter. A regular expression is the string between its slashes. */
  public record Constant(Expression value) implements Operand {}

  /** A regular expression literal. */
  public record Regex(Position position, String pattern) implements Operand {}

  /** A time before the start of the statement; {@code NOW} is none. */
  public record Ago(Expression amount, ChronoUnit unit) implements Operand {}

  /** A length of time, such as {@code 30 DAYS}. */
  public record Span(Expression amount, ChronoUnit unit) implements Operand {}

  /** An attribute of the event's trace or log. */
  public record Inherited(Expression.Reference attribute) implements Operand {}

  /** A scalar function, or one of the four operators by its symbol. */
  public record Calculation(Position position, String name, List<Operand> operands)
      implements Operand {}

  /** A list literal. */
  public record ListOf(List<Operand> items) implements Operand {}

  /** The name of a column. */
  public record Key(Position position, String name) {}

  /** A column of the subject event, or of the one {@code escapes} levels further out. */
  public record Subject(Position position, int escapes, Key column) implements Operand {}

  /** A column of the events of an earlier match. */
  public record Joined(Position position, String match, Key column) implements Operand {}

  /** A value expression. */
  public record ValueExpression(
      @Nullable Reduction reduction, Key column, List<Selector> subset, @Nullable Condition filter)
      implements Operand {}

  /** What a value expression makes of its values. */
  public enum Reduction {
    MAX,
    MIN,
    COUNT,
    SUM,
    UNION
  }
}
