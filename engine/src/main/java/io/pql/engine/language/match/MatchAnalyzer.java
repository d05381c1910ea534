package io.pql.engine.language.match;

import io.pql.engine.Execution;
import io.pql.engine.Suggestions;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Patterns;
import io.pql.engine.expr.Term;
import io.pql.engine.language.match.MatchPlan.Demand;
import io.pql.engine.language.match.MatchPlan.EventValue;
import io.pql.engine.language.match.MatchPlan.Test;
import io.pql.engine.language.spi.Ontology;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Expression;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import io.pql.grammar.match.MatchPattern;
import io.pql.grammar.match.MatchPattern.Condition;
import io.pql.grammar.match.MatchPattern.Operand;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks a pattern and turns it into a {@link MatchPlan}. */
final class MatchAnalyzer {
  /** Each column that is named has buffers of its own, so their number bounds the memory. */
  private static final int MOST_COLUMNS = 5000;

  private final Ontology ontology;
  private final Execution execution;
  private final Fields fields;
  private final Leaves leaves;
  private final MatchChecks checks;
  private final List<MatchPlan.Statement> statements = new ArrayList<>();
  private int columns;

  /** How many value expressions are open around what is being analysed. */
  private int level;

  private boolean inJoin;
  private Uses uses = new Uses();

  /** What a piece of a pattern refers to besides the event that it tests. */
  private static final class Uses {
    final BitSet levels = new BitSet();
    boolean matches;
    boolean trace;

    boolean any() {
      return trace || matches || !levels.isEmpty();
    }

    void add(Uses inner) {
      levels.or(inner.levels);
      matches |= inner.matches;
      trace |= inner.trace;
    }
  }

  private MatchAnalyzer(Dataset data, Ontology ontology, Execution execution) {
    this.ontology = ontology;
    this.execution = execution;
    this.fields = new Fields(data, execution);
    this.leaves = new Leaves(data, fields, execution);
    this.checks =
        new MatchChecks(
            fields.standard(Scope.EVENT, StandardAttribute.NAME), leaves::kindsOf, execution);
  }

  static MatchPlan analyze(
      MatchPattern pattern, Dataset data, Ontology ontology, Execution execution) {
    MatchAnalyzer analyzer = new MatchAnalyzer(data, ontology, execution);
    for (MatchPattern.Step step : pattern.steps()) {
      analyzer.statements.add(analyzer.statement(step));
    }
    return new MatchPlan(data, List.copyOf(analyzer.statements));
  }

  private MatchPlan.Statement statement(MatchPattern.Step step) {
    count(step.position());
    Conditions conditions = new Conditions();
    conditions.add(step.filter());
    MatchPattern.Join join = step.join();
    if (join != null) {
      statementNamed(join.name(), join.position());
      inJoin = true;
      conditions.add(join.condition());
      inJoin = false;
    }
    boolean needsEvents =
        !step.selectors().contains(MatchPattern.Cardinality.ANY)
            && !step.selectors().contains(MatchPattern.Cardinality.NONE);
    return new MatchPlan.Statement(
        step.name(), conditions.then(step.selectors()), join != null, needsEvents);
  }

  private int statementNamed(String name, Position position) {
    List<String> names = new ArrayList<>();
    for (int i = statements.size() - 1; i >= 0; i--) {
      String earlier = statements.get(i).name();
      if (name.equals(earlier)) {
        return i;
      } else if (earlier != null) {
        names.add(earlier);
      }
    }
    String near = Suggestions.near(name, names);
    throw StatementException.meaning(
        position,
        "no earlier statement is named "
            + name
            + (near == null ? "; name one with AS " + name : "; did you mean " + near + "?"));
  }

  /** Sorts the conjuncts of conditions by how often they must be evaluated. */
  private final class Conditions {
    private final List<Test> fixed = new ArrayList<>();
    private final List<Test> varying = new ArrayList<>();
    private final List<MatchPlan.PositionBound> bounds = new ArrayList<>();
    private MatchPlan.@Nullable Equality equality;

    void add(@Nullable Condition condition) {
      if (condition instanceof MatchPattern.Junction junction
          && junction.operator() == Operator.AND) {
        junction.operands().forEach(this::add);
      } else if (condition != null) {
        Uses outer = uses;
        uses = new Uses();
        Test test = test(condition);
        (uses.any() ? varying : fixed).add(test);
        if (test instanceof MatchPlan.Compare compare) {
          addBound(compare.operator(), compare.left(), compare.right());
          addBound(compare.operator().mirrored(), compare.right(), compare.left());
        }
        outer.add(uses);
        uses = outer;
      }
    }

    private void addBound(Operator operator, MatchPlan.Operand subject, MatchPlan.Operand limit) {
      if (!limit.isOfOthers() || limit instanceof MatchPlan.Literal) {
        return;
      } else if (subject instanceof MatchPlan.Own own && own.value().isPosition()) {
        bounds.add(new MatchPlan.PositionBound(operator, limit));
      } else if (operator == Operator.EQUAL
          && equality == null
          && subject.isMadeOf(MatchPlan.Own.class::isInstance)) {
        equality = new MatchPlan.Equality(subject, limit);
      }
    }

    MatchPlan.Events then(List<MatchPattern.Selector> written) {
      List<MatchPlan.Selector> selectors = new ArrayList<>();
      for (MatchPattern.Selector selector : written) {
        selectors.add(selector(selector));
      }
      return new MatchPlan.Events(
          List.copyOf(fixed),
          List.copyOf(varying),
          List.copyOf(bounds),
          equality,
          List.copyOf(selectors),
          selectors.isEmpty() ? Demand.ALL : demandOf(selectors.get(0)));
    }
  }

  private MatchPlan.Selector selector(MatchPattern.Selector selector) {
    if (selector instanceof MatchPattern.Cardinality cardinality) {
      return new MatchPlan.Distribute(cardinality);
    } else if (selector instanceof MatchPattern.Take take) {
      return new MatchPlan.Take(
          take.last(), execution.countOf(take.count(), take.last() ? "LAST" : "FIRST"));
    } else if (selector instanceof MatchPattern.OrderedBy order) {
      return new MatchPlan.Order(buffered(order.column()), order.descending());
    }
    return new MatchPlan.Group(buffered(((MatchPattern.GroupedBy) selector).column()));
  }

  private static Demand demandOf(MatchPlan.Selector first) {
    if (first instanceof MatchPlan.Take take) {
      return new Demand(Math.max(1, take.count()), take.last());
    }
    return first instanceof MatchPlan.Distribute only
            && only.cardinality() == MatchPattern.Cardinality.NONE
        ? new Demand(1, false)
        : Demand.ALL;
  }

  private Test test(Condition condition) {
    if (condition instanceof MatchPattern.Junction junction) {
      List<Test> operands = new ArrayList<>();
      for (Condition operand : junction.operands()) {
        operands.add(test(operand));
      }
      return new MatchPlan.Junction(junction.operator(), List.copyOf(operands));
    } else if (condition instanceof MatchPattern.Negation negation) {
      return new MatchPlan.Not(test(negation.operand()));
    } else if (condition instanceof MatchPattern.TypeTest test) {
      Object type = leaves.valueOf(test.type());
      if (type != null && !(type instanceof String)) {
        throw StatementException.meaning(test.type().position(), "TYPE takes a string");
      } else if (type instanceof String name) {
        checks.checkActivity(name, ontology.withSubtypes(name), test.type().position());
      }
      return isIn(
          Term.Read.of(fields.standard(Scope.EVENT, StandardAttribute.NAME)),
          type == null ? List.of() : ontology.withSubtypes((String) type));
    }
    return condition instanceof MatchPattern.Overlap overlap
        ? overlap(overlap)
        : comparison((MatchPattern.Comparison) condition);
  }

  private static Test isIn(Term operand, Collection<?> items) {
    List<Term> operands = new ArrayList<>(List.of(operand));
    for (Object item : items) {
      operands.add(new Term.Constant(item, Kinds.SCALARS));
    }
    return new MatchPlan.Plain(new Term.In(List.copyOf(operands)));
  }

  private Test overlap(MatchPattern.Overlap overlap) {
    boolean listOnLeft = !overlap.word().endsWith("IN");
    boolean listOnRight = !overlap.word().contains("INCLUDE");
    if ((listOnLeft && leaves.isScalarConstant(overlap.left()))
        || (listOnRight && leaves.isScalarConstant(overlap.right()))) {
      throw StatementException.meaning(
          overlap.position(),
          overlap.word()
              + " needs a list on "
              + (listOnLeft == listOnRight ? "both sides" : listOnLeft ? "its left" : "its right")
              + ", as in ['a', 'b']");
    }
    Term plain = term(overlap.left());
    Test test =
        plain != null
                && Leaves.isConstant(overlap.right())
                && leaves.constant(overlap.right()) instanceof List<?> items
            ? isIn(plain, items)
            : new MatchPlan.Overlap(operand(overlap.left()), operand(overlap.right()));
    return overlap.negated() ? new MatchPlan.Not(test) : test;
  }

  private Test comparison(MatchPattern.Comparison comparison) {
    Operator operator = comparison.operator();
    Operand right = operator == Operator.MATCHES ? pattern(comparison) : comparison.right();
    if (right instanceof MatchPattern.Constant constant
        && constant.value() instanceof Expression.Literal literal
        && literal.value() == null
        && (operator == Operator.EQUAL || operator == Operator.NOT_EQUAL)) {
      Test isNull = new MatchPlan.IsNull(operand(comparison.left()));
      return operator == Operator.EQUAL ? isNull : new MatchPlan.Not(isNull);
    }
    checks.checkComparison(comparison);
    if (operator == Operator.EQUAL
        && leaves.isActivity(comparison.left())
        && Leaves.isConstant(right)
        && leaves.constant(right) instanceof String name) {
      checks.checkActivity(name, List.of(name), comparison.position());
    }
    Term leftTerm = term(comparison.left());
    Term rightTerm = term(right);
    return leftTerm != null && rightTerm != null
        ? new MatchPlan.Plain(
            new Term.Binary(operator, leftTerm, rightTerm, Kinds.mask(Kinds.BOOLEAN)))
        : new MatchPlan.Compare(operator, operand(comparison.left()), operand(right));
  }

  /** The right side of =~, checked if it is a constant. */
  private Operand pattern(MatchPattern.Comparison comparison) {
    Operand right =
        comparison.right() instanceof MatchPattern.Regex regex
            ? new MatchPattern.Constant(
                new Expression.Literal(regex.position(), null, regex.pattern(), regex.pattern()))
            : comparison.right();
    if (right instanceof MatchPattern.Constant pattern
        && leaves.valueOf(pattern.value()) instanceof String text) {
      Patterns.check(Operator.MATCHES, text, pattern.value().position());
    } else if (Leaves.isConstant(right) && leaves.constant(right) != null) {
      throw StatementException.meaning(
          comparison.position(), "=~ needs a regular expression on its right, as in /^Send/");
    }
    return right;
  }

  /**
   * The operand as one of PQL's terms, if it is a single value of the tested event or a constant.
   */
  private @Nullable Term term(Operand operand) {
    if (operand instanceof MatchPattern.Subject subject && subject.escapes() == 0) {
      return leaves.value(subject.column().name()).plain();
    } else if (operand instanceof MatchPattern.Inherited inherited) {
      return new EventValue(List.of(fields.named(inherited.attribute())), false).plain();
    } else if (operand instanceof MatchPattern.Calculation calculation) {
      List<Term> terms =
          calculation.operands().stream().map(this::term).filter(Objects::nonNull).toList();
      return terms.size() == calculation.operands().size()
          ? new Term.Call(Calculation.functionOf(calculation), terms)
          : null;
    }
    return Leaves.isConstant(operand) && !(leaves.constant(operand) instanceof List)
        ? new Term.Constant(leaves.constant(operand), Kinds.SCALARS)
        : null;
  }

  private MatchPlan.Operand operand(Operand operand) {
    if (operand instanceof MatchPattern.Subject subject) {
      return subject.escapes() == 0
          ? new MatchPlan.Own(buffered(subject.column()))
          : escaped(subject);
    } else if (operand instanceof MatchPattern.Inherited inherited) {
      count(inherited.attribute().position());
      return new MatchPlan.Own(new EventValue(List.of(fields.named(inherited.attribute())), false));
    } else if (operand instanceof MatchPattern.Calculation calculation) {
      return new MatchPlan.Calculated(
          Calculation.functionOf(calculation),
          calculation.operands().stream().map(this::operand).toList());
    } else if (operand instanceof MatchPattern.Joined joined) {
      return joined(joined);
    } else if (operand instanceof MatchPattern.ValueExpression expression) {
      return selected(expression);
    }
    return new MatchPlan.Literal(leaves.constant(operand));
  }

  private MatchPlan.Operand selected(MatchPattern.ValueExpression expression) {
    Uses outer = uses;
    uses = new Uses();
    level++;
    Conditions conditions = new Conditions();
    conditions.add(expression.filter());
    level--;
    MatchPlan.Varies varies =
        uses.levels.get(level)
            ? MatchPlan.Varies.BY_EVENT
            : uses.levels.isEmpty() && !uses.matches
                ? MatchPlan.Varies.BY_TRACE
                : MatchPlan.Varies.BY_SEARCH;
    uses.levels.clear(level);
    uses.trace = true;
    outer.add(uses);
    uses = outer;
    return new MatchPlan.Selected(
        conditions.then(expression.subset()),
        buffered(expression.column()),
        expression.reduction(),
        level,
        varies);
  }

  private MatchPlan.Operand escaped(MatchPattern.Subject subject) {
    int target = level - subject.escapes();
    if (target < 0) {
      throw StatementException.meaning(
          subject.position(),
          "each ^ steps out of one value expression, and there "
              + (level == 0 ? "is none" : "are too few")
              + " around this column");
    }
    uses.levels.set(target);
    return new MatchPlan.Escaped(target, buffered(subject.column()));
  }

  private MatchPlan.Operand joined(MatchPattern.Joined joined) {
    int statement = statementNamed(joined.match(), joined.position());
    if (!inJoin) {
      throw StatementException.meaning(
          joined.position(),
          "another match can be referred to only after JOINING " + joined.match() + " WHERE");
    }
    uses.matches = true;
    return new MatchPlan.Joined(statement, buffered(joined.column()));
  }

  /** A column for which a worker will need buffers. */
  private EventValue buffered(MatchPattern.Key key) {
    count(key.position());
    return leaves.value(key.name());
  }

  private void count(Position position) {
    if (++columns > MOST_COLUMNS) {
      throw StatementException.limit(
          position,
          "the pattern has too many statements and columns; the limit is " + MOST_COLUMNS);
    }
  }
}
