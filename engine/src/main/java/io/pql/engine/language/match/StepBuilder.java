package io.pql.engine.language.match;

import io.pql.engine.expr.Comparison;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Logic;
import io.pql.engine.expr.TextMatch;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.FilterOperator;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.PartitionOperator;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives one worker the {@link Step}s, with all their buffers, that run a plan. */
final class StepBuilder {
  private final TraceState state;
  private final Worker worker;
  private final List<Step> steps = new ArrayList<>();

  private StepBuilder(TraceState state) {
    this.state = state;
    this.worker = state.worker;
  }

  static List<Step> build(MatchPlan plan, TraceState state) {
    StepBuilder builder = new StepBuilder(state);
    for (MatchPlan.Statement statement : plan.statements()) {
      builder.steps.add(new Step(statement, builder.search(statement.events())));
    }
    return builder.steps;
  }

  private Search search(MatchPlan.Events events) {
    List<EventFilter.PositionBound> bounds = new ArrayList<>();
    for (MatchPlan.PositionBound bound : events.bounds()) {
      bounds.add(new EventFilter.PositionBound(bound.operator(), shared(bound.limit())));
    }
    List<Consumer<Matches>> selectors = new ArrayList<>();
    for (MatchPlan.Selector selector : events.selectors()) {
      selectors.add(action(selector));
    }
    MatchPlan.Equality equality = events.equality();
    EventFilter filter =
        new EventFilter(
            state,
            filter(events.fixed()),
            filter(events.varying()),
            bounds,
            equality == null
                ? null
                : new EventsByValue(state, reader(equality.own()), shared(equality.wanted())));
    return new Search(filter, selectors, events.demand());
  }

  private Consumer<Matches> action(MatchPlan.Selector selector) {
    if (selector instanceof MatchPlan.Distribute distribute) {
      return matches -> matches.apply(distribute.cardinality());
    } else if (selector instanceof MatchPlan.Take take) {
      return matches -> matches.take(take.last(), take.count());
    } else if (selector instanceof MatchPlan.Order order) {
      EventColumn column = new EventColumn(order.value(), worker);
      SortOperator sort =
          new SortOperator(List.of(SortOrder.nullsHigh(order.descending())), worker.cancellation());
      return matches -> matches.order(column, sort);
    }
    EventColumn column = new EventColumn(((MatchPlan.Group) selector).value(), worker);
    GroupOperator groups = new GroupOperator(1, worker.data().dictionaries());
    PartitionOperator partitions = new PartitionOperator();
    return matches -> matches.group(column, groups, partitions);
  }

  private @Nullable FilterOperator filter(List<MatchPlan.Test> tests) {
    if (tests.isEmpty()) {
      return null;
    }
    return new FilterOperator(
        evaluator(tests.size() == 1 ? tests.get(0) : new MatchPlan.Junction(Operator.AND, tests)),
        worker);
  }

  private Evaluator evaluator(MatchPlan.Test test) {
    if (test instanceof MatchPlan.Plain plain) {
      return worker.compile(plain.term());
    } else if (test instanceof MatchPlan.Junction junction) {
      List<Evaluator> operands = new ArrayList<>();
      for (MatchPlan.Test operand : junction.operands()) {
        operands.add(evaluator(operand));
      }
      return new Logic(junction.operator(), operands, worker.scratch(), worker.cancellation());
    } else if (test instanceof MatchPlan.Not not) {
      return new Logic.Not(evaluator(not.operand()));
    } else if (test instanceof MatchPlan.IsNull isNull) {
      return new ListTest(
          reader(isNull.operand()),
          reader(new MatchPlan.Literal(null)),
          (left, unused) -> left.isNull());
    } else if (test instanceof MatchPlan.Overlap overlap) {
      return new ListTest(reader(overlap.left()), reader(overlap.right()), ValueList::overlaps);
    }
    MatchPlan.Compare compare = (MatchPlan.Compare) test;
    Operator operator = compare.operator();
    ListTest.PairTest pair =
        operator == Operator.MATCHES
            ? new TextMatch.Matcher(operator, worker.cancellation())::holds
            : (a, i, b, j) -> Comparison.holds(operator, a, i, b, j);
    return new ListTest(
        reader(compare.left()),
        reader(compare.right()),
        (a, b) -> ListTest.compare(operator, pair, a, b));
  }

  private OperandReader reader(MatchPlan.Operand operand) {
    if (operand instanceof MatchPlan.Own own) {
      return new OperandReader.Own(new EventColumn(own.value(), worker), worker.data());
    } else if (operand instanceof MatchPlan.Calculated calculated && !calculated.isOfOthers()) {
      return new OperandReader.Calculated(
          calculation(calculated), calculated.operands().stream().map(this::reader).toList());
    }
    return operand instanceof MatchPlan.Selected selected
            && selected.varies() == MatchPlan.Varies.BY_EVENT
        ? new OperandReader.Correlated(shared(operand), state, selected.level())
        : new OperandReader.Shared(shared(operand));
  }

  private Calculation calculation(MatchPlan.Calculated calculated) {
    return new Calculation(calculated.function(), calculated.operands().size(), worker);
  }

  /** The values of anything but a column of the event being tested. */
  private Supplier<ValueList> shared(MatchPlan.Operand operand) {
    if (operand instanceof MatchPlan.Selected selected) {
      return new ValueExpression(
          state,
          search(selected.events()),
          new EventColumn(selected.value(), worker),
          selected.reduction(),
          selected.varies() == MatchPlan.Varies.BY_TRACE);
    }
    if (operand instanceof MatchPlan.Calculated calculated) {
      Calculation calculation = calculation(calculated);
      List<Supplier<ValueList>> operands =
          calculated.operands().stream().map(this::shared).toList();
      return () -> {
        for (int k = 0; k < operands.size(); k++) {
          calculation.operands[k] = operands.get(k).get();
        }
        return calculation.apply();
      };
    }
    ValueList list = new ValueList(worker.data());
    if (operand instanceof MatchPlan.Escaped escaped) {
      EventColumn column = new EventColumn(escaped.value(), worker);
      return () -> list.set(column.read(state.subjects, escaped.level(), escaped.level() + 1), 0);
    } else if (operand instanceof MatchPlan.Joined joined) {
      return joined(steps.get(joined.statement()), new EventColumn(joined.value(), worker), list);
    }
    Object value = ((MatchPlan.Literal) operand).value();
    for (Object item : value instanceof List<?> items ? items : Collections.singletonList(value)) {
      list.addBoxed(item);
    }
    list.isList = value instanceof List;
    return () -> list;
  }

  private static Supplier<ValueList> joined(Step step, EventColumn column, ValueList list) {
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
}
