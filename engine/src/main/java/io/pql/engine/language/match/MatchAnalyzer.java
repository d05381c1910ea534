package io.pql.engine.language.match;

import io.pql.engine.Execution;
import io.pql.engine.Suggestions;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.Hints;
import io.pql.engine.expr.Patterns;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.WallClock;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks a pattern and turns it into a {@link MatchPlan}. */
final class MatchAnalyzer {
  /** Each column that is named has buffers of its own, so their number bounds the memory. */
  private static final int MOST_COLUMNS = 5000;

  private final Dataset data;
  private final Ontology ontology;
  private final Execution execution;
  private final Fields fields;
  private final MatchChecks checks;
  private final List<MatchPlan.Statement> statements = new ArrayList<>();
  private final Map<String, EventValue> values = new HashMap<>();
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
    this.data = data;
    this.ontology = ontology;
    this.execution = execution;
    this.fields = new Fields(data, execution);
    this.checks =
        new MatchChecks(
            fields.standard(Scope.EVENT, StandardAttribute.NAME), this::kindsOf, execution);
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
      Object type = valueOf(test.type());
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
    if ((listOnLeft && isScalarConstant(overlap.left()))
        || (listOnRight && isScalarConstant(overlap.right()))) {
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
                && isConstant(overlap.right())
                && constant(overlap.right()) instanceof List<?> items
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
        && isActivity(comparison.left())
        && isConstant(right)
        && constant(right) instanceof String name) {
      checks.checkActivity(name, List.of(name), comparison.position());
    }
    Term leftTerm = term(comparison.left());
    Term rightTerm = term(right);
    return leftTerm != null && rightTerm != null
        ? new MatchPlan.Plain(
            new Term.Binary(operator, leftTerm, rightTerm, Kinds.mask(Kinds.BOOLEAN)))
        : new MatchPlan.Compare(operator, operand(comparison.left()), operand(right));
  }

  private boolean isActivity(Operand operand) {
    return operand instanceof MatchPattern.Subject subject
        && value(subject.column().name())
            .fields()
            .equals(List.of(fields.standard(Scope.EVENT, StandardAttribute.NAME)));
  }

  private int kindsOf(Operand operand) {
    if (operand instanceof MatchPattern.Inherited inherited) {
      return fields.named(inherited.attribute()).kinds();
    } else if (operand instanceof MatchPattern.ValueExpression values) {
      return values.reduction() == MatchPattern.Reduction.UNION
          ? 0
          : values.reduction() == MatchPattern.Reduction.COUNT
                  || values.reduction() == MatchPattern.Reduction.SUM
              ? Kinds.NUMBERS
              : value(values.column().name()).kinds();
    } else if (isConstant(operand)) {
      return Kinds.mask(Kinds.of(constant(operand))) & Kinds.SCALARS;
    }
    return value(
            (operand instanceof MatchPattern.Joined joined
                    ? joined.column()
                    : ((MatchPattern.Subject) operand).column())
                .name())
        .kinds();
  }

  static FunctionEntry.Scalar functionOf(MatchPattern.Calculation calculation) {
    String name = calculation.name();
    if ("+-*/".contains(name)) {
      return Calculation.arithmetic(Operator.of(name));
    } else if (Functions.TABLE.resolve(name, calculation.operands().size(), calculation.position())
        instanceof FunctionEntry.Scalar function) {
      return function;
    }
    throw StatementException.meaning(
        calculation.position(),
        name
            + "() is an aggregate; write a value expression, such as (SUM total) or (COUNT id WHERE"
            + " TYPE 'x')");
  }

  /** The right side of =~, checked if it is a constant. */
  private Operand pattern(MatchPattern.Comparison comparison) {
    Operand right =
        comparison.right() instanceof MatchPattern.Regex regex
            ? new MatchPattern.Constant(
                new Expression.Literal(regex.position(), null, regex.pattern(), regex.pattern()))
            : comparison.right();
    if (right instanceof MatchPattern.Constant pattern
        && valueOf(pattern.value()) instanceof String text) {
      Patterns.check(Operator.MATCHES, text, pattern.value().position());
    } else if (isConstant(right) && constant(right) != null) {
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
      return value(subject.column().name()).plain();
    } else if (operand instanceof MatchPattern.Inherited inherited) {
      return new EventValue(List.of(fields.named(inherited.attribute())), false).plain();
    } else if (operand instanceof MatchPattern.Calculation calculation) {
      List<Term> terms =
          calculation.operands().stream().map(this::term).filter(Objects::nonNull).toList();
      return terms.size() == calculation.operands().size()
          ? new Term.Call(functionOf(calculation), terms)
          : null;
    }
    return isConstant(operand) && !(constant(operand) instanceof List)
        ? new Term.Constant(constant(operand), Kinds.SCALARS)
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
          functionOf(calculation), calculation.operands().stream().map(this::operand).toList());
    } else if (operand instanceof MatchPattern.Joined joined) {
      return joined(joined);
    } else if (operand instanceof MatchPattern.ValueExpression expression) {
      return selected(expression);
    }
    return new MatchPlan.Literal(constant(operand));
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

  private static boolean isConstant(Operand operand) {
    return !(operand instanceof MatchPattern.Subject
        || operand instanceof MatchPattern.Joined
        || operand instanceof MatchPattern.Inherited
        || operand instanceof MatchPattern.Calculation
        || operand instanceof MatchPattern.ValueExpression);
  }

  private boolean isScalarConstant(Operand operand) {
    return isConstant(operand) && constant(operand) != null && !(constant(operand) instanceof List);
  }

  private @Nullable Object constant(Operand operand) {
    if (operand instanceof MatchPattern.Regex regex) {
      throw StatementException.meaning(
          regex.position(), "a regular expression can stand only after =~");
    } else if (operand instanceof MatchPattern.Ago ago) {
      return execution.now().minus(execution.countOf(ago.amount(), "AGO"), ago.unit());
    } else if (operand instanceof MatchPattern.Span span) {
      return days(span);
    } else if (operand instanceof MatchPattern.ListOf list) {
      return list.items().stream().map(this::constant).toList();
    }
    return valueOf(((MatchPattern.Constant) operand).value());
  }

  /** A length of time is a number of days, as the difference of two datetimes is. */
  private @Nullable Object days(MatchPattern.Span span) {
    Object amount = valueOf(span.amount());
    if (amount != null && !(amount instanceof Number)) {
      throw StatementException.meaning(span.amount().position(), "a length of time takes a number");
    }
    return amount == null
        ? null
        : ((Number) amount).doubleValue()
            * (double) span.unit().getDuration().toMillis()
            / WallClock.MILLIS_PER_DAY;
  }

  private @Nullable Object valueOf(Expression constant) {
    Object value = execution.valueOf(constant);
    return value == Execution.Unbound.PARAMETER ? null : value;
  }

  /** A column for which a worker will need buffers. */
  private EventValue buffered(MatchPattern.Key key) {
    count(key.position());
    return value(key.name());
  }

  private EventValue value(String name) {
    return values.computeIfAbsent(name, this::resolve);
  }

  /** An attribute of that key comes before what the name stands for. */
  private EventValue resolve(String name) {
    Field own = fields.raw(Scope.EVENT, name);
    boolean isId = name.equals("id");
    StandardAttribute standard =
        isId
            ? null
            : StandardAttribute.named(
                Scope.EVENT,
                name.equals("type") ? "name" : name.equals("time") ? "timestamp" : name);
    List<Field> sources = new ArrayList<>();
    if (own.exists() || (standard == null && !isId)) {
      sources.add(own);
    }
    if (standard != null) {
      sources.add(fields.standard(Scope.EVENT, standard));
    } else if (!isId && !own.exists() && data.size(Scope.LOG) > 0) {
      execution.warn(new Hints(data).absentKey(Scope.EVENT, name));
    }
    return new EventValue(List.copyOf(sources), isId);
  }

  private void count(Position position) {
    if (++columns > MOST_COLUMNS) {
      throw StatementException.limit(
          position,
          "the pattern has too many statements and columns; the limit is " + MOST_COLUMNS);
    }
  }
}
