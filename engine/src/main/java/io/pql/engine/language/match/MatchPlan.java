package io.pql.engine.language.match;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Term;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Operator;
import io.pql.grammar.match.MatchPattern;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a pattern asks for, with its names resolved. Immutable. */
record MatchPlan(Dataset data, List<Statement> statements) {
  /**
   * One statement of the pattern.
   *
   * @param joined whether it is searched again for each match so far, and adds to that match
   * @param needsEvents whether it fails in every trace without a passing event
   */
  record Statement(@Nullable String name, Events events, boolean joined, boolean needsEvents) {}

  /**
   * The body of a statement or of a value expression: conditions, and the selectors after them.
   *
   * @param fixed the conditions that depend on the event alone
   * @param varying those that depend on the trace, or on other events
   */
  record Events(
      List<Test> fixed,
      List<Test> varying,
      List<PositionBound> bounds,
      @Nullable Equality equality,
      List<Selector> selectors,
      Demand demand) {}

  /** A varying condition {@code id <operator> limit}, whose limit is the same for all events. */
  record PositionBound(Operator operator, Operand limit) {}

  /** A varying condition that a value of the event equals one that is the same for all events. */
  record Equality(Operand own, Operand wanted) {}

  /** Which of the passing events can matter: so many of the first, or of the last. */
  record Demand(int count, boolean fromEnd) {
    static final Demand ALL = new Demand(Integer.MAX_VALUE, false);
  }

  /**
   * An attribute, perhaps of the trace or the log, and for events that lack it, another or their
   * position in the trace.
   */
  record EventValue(List<Field> fields, boolean endsWithPosition) {
    int kinds() {
      int kinds = endsWithPosition ? Kinds.mask(Kinds.INT) : 0;
      for (Field field : fields) {
        kinds |= field.kinds();
      }
      return kinds;
    }

    boolean isPosition() {
      return endsWithPosition && fields.isEmpty();
    }

    /** The attribute, if this is nothing but one that holds no lists. */
    Term.@Nullable Read plain() {
      return !endsWithPosition
              && fields.size() == 1
              && (fields.get(0).kinds() & Kinds.COLLECTIONS) == 0
          ? Term.Read.of(fields.get(0))
          : null;
    }
  }

  /** Distributes events into matches, or orders or trims each match. */
  sealed interface Selector {}

  record Distribute(MatchPattern.Cardinality cardinality) implements Selector {}

  record Take(boolean last, int count) implements Selector {}

  record Order(EventValue value, boolean descending) implements Selector {}

  record Group(EventValue value) implements Selector {}

  /** A test of one event. */
  sealed interface Test {}

  /** One that is a term of PQL too. */
  record Plain(Term term) implements Test {}

  record Junction(Operator operator, List<Test> operands) implements Test {}

  record Not(Test operand) implements Test {}

  record IsNull(Operand operand) implements Test {}

  record Compare(Operator operator, Operand left, Operand right) implements Test {}

  record Overlap(Operand left, Operand right) implements Test {}

  /** One side of a comparison, which may have several values. */
  sealed interface Operand {
    /** Whether all that it is calculated from is a literal or passes a test. */
    default boolean isMadeOf(Predicate<Operand> test) {
      return this instanceof Calculated calculated
          ? calculated.operands().stream().allMatch(operand -> operand.isMadeOf(test))
          : this instanceof Literal || test.test(this);
    }

    /** Whether it is of other events alone, and cheap to work out. */
    default boolean isOfOthers() {
      return isMadeOf(part -> part instanceof Joined || part instanceof Escaped);
    }
  }

  /** Of the event being tested. */
  record Own(EventValue value) implements Operand {}

  /** Of the event that is being tested at an outer level of value expressions. */
  record Escaped(int level, EventValue value) implements Operand {}

  /** Of the events of an earlier statement's current match. */
  record Joined(int statement, EventValue value) implements Operand {}

  /** A function of each combination of its operands' values. */
  record Calculated(FunctionEntry.Scalar function, List<Operand> operands) implements Operand {}

  /** A value or a list of them. */
  record Literal(@Nullable Object value) implements Operand {}

  /** How often the values of a {@link Selected} change. */
  enum Varies {
    BY_TRACE,
    BY_SEARCH,
    BY_EVENT
  }

  /** A value expression, in a condition at {@code level}. */
  record Selected(
      Events events,
      EventValue value,
      MatchPattern.@Nullable Reduction reduction,
      int level,
      Varies varies)
      implements Operand {}
}
