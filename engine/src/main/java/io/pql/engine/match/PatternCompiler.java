package io.pql.engine.match;

import io.pql.engine.Execution;
import io.pql.engine.analysis.Fields;
import io.pql.engine.analysis.Hints;
import io.pql.engine.analysis.Patterns;
import io.pql.engine.analysis.Term;
import io.pql.engine.eval.Comparison;
import io.pql.engine.eval.Evaluator;
import io.pql.engine.eval.Logic;
import io.pql.engine.eval.TermCompiler;
import io.pql.engine.eval.TextMatch;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Expression;
import io.pql.grammar.MatchBlock;
import io.pql.grammar.MatchBlock.Condition;
import io.pql.grammar.MatchBlock.Operand;
import io.pql.grammar.MatchBlock.Selector;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks a block and turns it into {@link Step}s. */
final class PatternCompiler {
  /** Each column that is named has buffers of its own, so their number bounds the memory. */
  private static final int MOST_COLUMNS = 5000;

  private final TraceState state;
  private final Dataset data;
  private final Ontology ontology;
  private final Execution execution;
  private final Fields fields;
  private final TermCompiler terms;
  private final List<Step> steps = new ArrayList<>();
  private final Map<String, EventColumn> plainColumns = new HashMap<>();
  private int columns;

  /** How many value expressions are open around what is being compiled. */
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

  private PatternCompiler(TraceState state, Ontology ontology, Execution execution) {
    this.state = state;
    this.data = state.data;
    this.ontology = ontology;
    this.execution = execution;
    this.fields = new Fields(data, execution);
    this.terms = new TermCompiler(data, execution);
  }

  static List<Step> compile(
      MatchBlock block, TraceState state, Ontology ontology, Execution execution) {
    PatternCompiler compiler = new PatternCompiler(state, ontology, execution);
    for (MatchBlock.Step step : block.steps()) {
      compiler.steps.add(compiler.step(step));
    }
    return compiler.steps;
  }

  private Step step(MatchBlock.Step step) {
    count(step.position());
    FilterBuilder filter = new FilterBuilder();
    filter.add(step.filter());
    MatchBlock.Join join = step.join();
    if (join != null) {
      stepNamed(join.name(), join.position());
      inJoin = true;
      filter.add(join.condition());
      inJoin = false;
    }
    boolean needsEvents =
        !step.selectors().contains(MatchBlock.Cardinality.ANY)
            && !step.selectors().contains(MatchBlock.Cardinality.NONE);
    return new Step(step.name(), search(filter, step.selectors()), join != null, needsEvents);
  }

  private Step stepNamed(String name, Position position) {
    List<String> names = new ArrayList<>();
    for (int i = steps.size() - 1; i >= 0; i--) {
      String earlier = steps.get(i).name;
      if (name.equals(earlier)) {
        return steps.get(i);
      } else if (earlier != null) {
        names.add(earlier);
      }
    }
    String near = Hints.near(name, names);
    throw StatementException.meaning(
        position,
        "no earlier statement is named "
            + name
            + (near == null ? "; name one with AS " + name : "; did you mean " + near + "?"));
  }

  private Search search(FilterBuilder filter, List<Selector> selectors) {
    List<Consumer<Matches>> actions = new ArrayList<>();
    int enough = Integer.MAX_VALUE;
    for (Selector selector : selectors) {
      if (selector instanceof MatchBlock.Cardinality cardinality) {
        enough = actions.isEmpty() && cardinality == MatchBlock.Cardinality.NONE ? 1 : enough;
        actions.add(matches -> matches.apply(cardinality));
      } else if (selector instanceof MatchBlock.Take take) {
        int count = execution.countOf(take.count(), take.last() ? "LAST" : "FIRST");
        enough = actions.isEmpty() ? Math.max(1, count) * (take.last() ? -1 : 1) : enough;
        actions.add(matches -> matches.take(take.last(), count));
      } else if (selector instanceof MatchBlock.OrderedBy order) {
        EventColumn column = column(order.column());
        actions.add(matches -> matches.order(column, order.descending()));
      } else {
        EventColumn column = column(((MatchBlock.GroupedBy) selector).column());
        actions.add(matches -> matches.group(column));
      }
    }
    return new Search(filter.build(), actions, enough, state);
  }

  /** Sorts the conjuncts of conditions by how often they must be evaluated. */
  private final class FilterBuilder {
    private final List<Evaluator> fixed = new ArrayList<>();
    private final List<Evaluator> varying = new ArrayList<>();
    private final List<EventFilter.PositionBound> bounds = new ArrayList<>();

    void add(@Nullable Condition condition) {
      if (condition instanceof MatchBlock.Junction junction
          && junction.operator() == Operator.AND) {
        junction.operands().forEach(this::add);
      } else if (condition != null) {
        Uses outer = uses;
        uses = new Uses();
        Evaluator test = condition(condition);
        (uses.any() ? varying : fixed).add(test);
        if (condition instanceof MatchBlock.Comparison comparison) {
          addBound(comparison.operator(), comparison.left(), comparison.right());
          addBound(mirrored(comparison.operator()), comparison.right(), comparison.left());
        }
        outer.add(uses);
        uses = outer;
      }
    }

    private void addBound(Operator operator, Operand subject, Operand limit) {
      if (subject instanceof MatchBlock.Subject own
          && own.escapes() == 0
          && plainColumn(own.column()).isPosition
          && (limit instanceof MatchBlock.Joined
              || (limit instanceof MatchBlock.Subject outer && outer.escapes() > 0))) {
        bounds.add(new EventFilter.PositionBound(operator, shared(limit)));
      }
    }

    EventFilter build() {
      return new EventFilter(state, allOf(fixed), allOf(varying), bounds, terms.scratch());
    }

    private @Nullable Evaluator allOf(List<Evaluator> tests) {
      return tests.isEmpty()
          ? null
          : tests.size() == 1
              ? tests.get(0)
              : new Logic(Operator.AND, tests, terms.scratch(), state.cancellation);
    }
  }

  private static Operator mirrored(Operator operator) {
    return switch (operator) {
      case LESS -> Operator.GREATER;
      case LESS_OR_EQUAL -> Operator.GREATER_OR_EQUAL;
      case GREATER -> Operator.LESS;
      case GREATER_OR_EQUAL -> Operator.LESS_OR_EQUAL;
      default -> operator;
    };
  }

  private Evaluator condition(Condition condition) {
    if (condition instanceof MatchBlock.Junction junction) {
      List<Evaluator> operands = new ArrayList<>();
      for (Condition operand : junction.operands()) {
        operands.add(condition(operand));
      }
      return new Logic(junction.operator(), operands, terms.scratch(), state.cancellation);
    } else if (condition instanceof MatchBlock.TypeTest test) {
      Object type = valueOf(test.type());
      if (type != null && !(type instanceof String)) {
        throw StatementException.meaning(test.type().position(), "TYPE takes a string");
      }
      return isIn(
          Term.Read.of(fields.standard(Scope.EVENT, StandardAttribute.NAME)),
          type == null ? List.of() : ontology.withSubtypes((String) type));
    }
    return condition instanceof MatchBlock.Overlap overlap
        ? overlap(overlap)
        : comparison((MatchBlock.Comparison) condition);
  }

  private Evaluator isIn(Term operand, Collection<?> values) {
    List<Term> operands = new ArrayList<>(List.of(operand));
    for (Object value : values) {
      operands.add(new Term.Constant(value, Kinds.SCALARS));
    }
    return terms.compile(new Term.In(operands));
  }

  private Evaluator overlap(MatchBlock.Overlap overlap) {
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
    Evaluator test =
        plain != null
                && isConstant(overlap.right())
                && constant(overlap.right()) instanceof List<?> items
            ? isIn(plain, items)
            : new ListTest(side(overlap.left()), side(overlap.right()), ValueList::overlaps);
    return overlap.negated() ? new Logic.Not(test) : test;
  }

  private Evaluator comparison(MatchBlock.Comparison comparison) {
    Operator operator = comparison.operator();
    Operand right = comparison.right();
    if (operator == Operator.MATCHES) {
      right =
          right instanceof MatchBlock.Regex regex
              ? new MatchBlock.Constant(
                  new Expression.Literal(regex.position(), null, regex.pattern(), regex.pattern()))
              : right;
      if (right instanceof MatchBlock.Constant pattern
          && valueOf(pattern.value()) instanceof String text) {
        Patterns.check(operator, text, pattern.value().position());
      } else if (isConstant(right) && constant(right) != null) {
        throw StatementException.meaning(
            comparison.position(), "=~ needs a regular expression on its right, as in /^Send/");
      }
    }
    if (right instanceof MatchBlock.Constant constant
        && constant.value() instanceof Expression.Literal literal
        && literal.value() == null
        && (operator == Operator.EQUAL || operator == Operator.NOT_EQUAL)) {
      return new ListTest(
          side(comparison.left()),
          side(right),
          (left, unused) -> left.isNull() == (operator == Operator.EQUAL));
    }
    Term leftTerm = term(comparison.left());
    Term rightTerm = term(right);
    if (leftTerm != null && rightTerm != null) {
      return terms.compile(
          new Term.Binary(operator, leftTerm, rightTerm, Kinds.mask(Kinds.BOOLEAN)));
    }
    ListTest.PairTest pair =
        operator == Operator.MATCHES
            ? new TextMatch.Matcher(operator, state.cancellation)::holds
            : (a, i, b, j) -> Comparison.holds(operator, a, i, b, j);
    return new ListTest(
        side(comparison.left()), side(right), (a, b) -> ListTest.compare(operator, pair, a, b));
  }

  /**
   * The operand as one of PQL's terms, if it is a single value of the tested event or a constant.
   */
  private @Nullable Term term(Operand operand) {
    if (operand instanceof MatchBlock.Subject subject && subject.escapes() == 0) {
      return plainColumn(subject.column()).plain;
    }
    return isConstant(operand) && !(constant(operand) instanceof List)
        ? new Term.Constant(constant(operand), Kinds.SCALARS)
        : null;
  }

  private Side side(Operand operand) {
    if (operand instanceof MatchBlock.Subject subject && subject.escapes() == 0) {
      return new Side.Own(column(subject.column()), data);
    } else if (!(operand instanceof MatchBlock.Selection)) {
      return new Side.Shared(shared(operand));
    }
    MatchBlock.Selection selection = (MatchBlock.Selection) operand;
    Uses outer = uses;
    uses = new Uses();
    level++;
    FilterBuilder filter = new FilterBuilder();
    filter.add(selection.filter());
    level--;
    boolean correlated = uses.levels.get(level);
    ValueExpression expression =
        new ValueExpression(
            state,
            search(filter, selection.subset()),
            column(selection.column()),
            selection.reduction(),
            uses.levels.isEmpty() && !uses.matches);
    uses.levels.clear(level);
    uses.trace = true;
    outer.add(uses);
    uses = outer;
    return correlated ? new Side.Correlated(expression, state, level) : new Side.Shared(expression);
  }

  /** An escaped column, a column of an earlier match, or a constant. */
  private Supplier<ValueList> shared(Operand operand) {
    ValueList list = new ValueList(data);
    if (operand instanceof MatchBlock.Subject subject) {
      int target = level - subject.escapes();
      if (target < 0) {
        throw StatementException.meaning(
            subject.position(),
            "each ^ steps out of one value expression, and there "
                + (level == 0 ? "is none" : "are too few")
                + " around this column");
      }
      uses.levels.set(target);
      EventColumn column = column(subject.column());
      return () -> list.set(column.read(state.subjects, target, target + 1), 0);
    } else if (operand instanceof MatchBlock.Joined joined) {
      return joined(joined, list);
    }
    Object value = constant(operand);
    for (Object item : value instanceof List<?> items ? items : Collections.singletonList(value)) {
      list.addBoxed(item);
    }
    list.isList = value instanceof List;
    return () -> list;
  }

  private Supplier<ValueList> joined(MatchBlock.Joined joined, ValueList list) {
    Step step = stepNamed(joined.match(), joined.position());
    if (!inJoin) {
      throw StatementException.meaning(
          joined.position(),
          "another match can be referred to only after JOINING " + joined.match() + " WHERE");
    }
    uses.matches = true;
    EventColumn column = column(joined.column());
    return () -> {
      int count = step.to() - step.from();
      Vector values = column.read(step.events(), step.from(), step.to());
      if (count == 1) {
        return list.set(values, 0);
      }
      list.clear();
      for (int i = 0; i < count; i++) {
        list.add(values, i);
      }
      return list;
    };
  }

  private static boolean isConstant(Operand operand) {
    return !(operand instanceof MatchBlock.Subject
        || operand instanceof MatchBlock.Joined
        || operand instanceof MatchBlock.Selection);
  }

  private boolean isScalarConstant(Operand operand) {
    return isConstant(operand) && constant(operand) != null && !(constant(operand) instanceof List);
  }

  private @Nullable Object constant(Operand operand) {
    if (operand instanceof MatchBlock.Regex regex) {
      throw StatementException.meaning(
          regex.position(), "a regular expression can stand only after =~");
    } else if (operand instanceof MatchBlock.Ago ago) {
      return execution.now().minus(execution.countOf(ago.amount(), "AGO"), ago.unit());
    } else if (operand instanceof MatchBlock.ListOf list) {
      return list.items().stream().map(this::constant).toList();
    }
    return valueOf(((MatchBlock.Constant) operand).value());
  }

  private @Nullable Object valueOf(Expression constant) {
    Object value = execution.valueOf(constant);
    return value == Execution.Unbound.PARAMETER ? null : value;
  }

  /** A column that is only asked what it is, and so can be shared. */
  private EventColumn plainColumn(MatchBlock.Key key) {
    return plainColumns.computeIfAbsent(key.name(), unused -> column(key));
  }

  private EventColumn column(MatchBlock.Key key) {
    count(key.position());
    return EventColumn.named(key.name(), data, fields, terms.scratch(), execution);
  }

  private void count(Position position) {
    if (++columns > MOST_COLUMNS) {
      throw StatementException.limit(
          position,
          "the pattern has too many statements and columns; the limit is " + MOST_COLUMNS);
    }
  }
}
