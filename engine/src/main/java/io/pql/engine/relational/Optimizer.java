package io.pql.engine.relational;

import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr.Form;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Moves each condition to the earliest step that can decide it. One pass, and no search. */
public final class Optimizer {
  private Optimizer() {}

  /** A plan with the same rows. Its subqueries are left for when they are compiled. */
  public static Plan optimize(Plan plan) {
    return push(plan, List.of());
  }

  /** The rows of a plan that pass some conditions. */
  static Plan push(Plan plan, List<Expr> conditions) {
    List<Expr> above = new ArrayList<>(conditions);
    Plan result;
    if (plan instanceof Plan.Filter filter) {
      if (filter.expressions().stream().noneMatch(Exprs::isVolatile)) {
        return push(filter.input(), Lists.concat(filter.expressions(), conditions));
      }

      List<Expr> own = new ArrayList<>(filter.expressions());
      result =
          Filters.apply(
              push(filter.input(), Lists.take(own, condition -> !Exprs.isVolatile(condition))),
              own);
    } else if (plan instanceof Plan.Scan scan) {
      result = bounded(scan, conditions);
    } else if (plan instanceof Plan.Join join) {
      return Joins.plan(join, above);
    } else if (plan instanceof Plan.Lateral lateral) {
      Set<Symbol> right = Set.copyOf(lateral.right().symbols());
      Plan left =
          push(lateral.left(), Lists.take(above, condition -> !Exprs.uses(condition, right)));
      result = new Plan.Lateral(left, optimize(lateral.right()), lateral.keepsUnmatched());
    } else if (plan instanceof Plan.Union union) {
      List<Expr> below = Lists.take(above, condition -> !Exprs.hasSubquery(condition));
      result =
          new Plan.Union(union.symbols(), Lists.map(union.inputs(), input -> push(input, below)));
    } else if (plan instanceof Plan.Recursion loop) {
      result =
          new Plan.Recursion(
              loop.symbols(),
              optimize(loop.seed()),
              optimize(loop.step()),
              loop.round(),
              loop.distinct());
    } else {
      result = plan instanceof Plan.Unary step ? pushThrough(step, above) : plan;
    }
    return Filters.apply(result, above);
  }

  /** Takes those of the conditions that can be decided before the step. */
  private static Plan pushThrough(Plan.Unary step, List<Expr> conditions) {
    if (step instanceof Plan.Extend extend
        && extend.expressions().stream().anyMatch(Exprs::isVolatile)) {
      return new Plan.Extend(optimize(step.input()), extend.added());
    } else if (step instanceof Plan.Extend extend) {
      return new Plan.Extend(
          push(
              step.input(),
              Lists.take(conditions, test -> !Exprs.uses(test, extend.added().keySet()))),
          extend.added());
    } else if (step instanceof Plan.Group group) {
      return group(
          push(step.input(), takeAbout(group.keys(), conditions)), group.keys(), group.calls());
    } else if (step instanceof Plan.Window window) {
      return new Plan.Window(
          push(step.input(), takeAbout(window.partition(), conditions)),
          window.partition(),
          window.order(),
          window.calls());
    } else if (step instanceof Plan.Sort sort) {
      return new Plan.Sort(push(step.input(), Lists.take(conditions, test -> true)), sort.keys());
    }
    return step instanceof Plan.Limit limit
        ? new Plan.Limit(optimize(step.input()), limit.offset(), limit.count())
        : step;
  }

  /** The conditions that keep or drop whole groups. Those about an outer row look the group up. */
  private static List<Expr> takeAbout(List<Symbol> keys, List<Expr> conditions) {
    return Lists.take(
        conditions,
        test ->
            !keys.isEmpty() && !Exprs.hasSubquery(test) && keys.containsAll(Exprs.symbols(test)));
  }

  /** If all calls see the distinct values of the same columns, a grouping of its own finds them. */
  private static Plan group(Plan input, List<Symbol> keys, Map<Symbol, AggregateCall> written) {
    Map<Symbol, AggregateCall> calls = new LinkedHashMap<>(written);
    calls.replaceAll(
        (symbol, call) ->
            call.distinct()
                    && call.function().equals(Functions.COUNT)
                    && call.arguments().size() == 1
                    && Plans.ascending(input).containsAll(call.arguments())
                ? new AggregateCall(
                    RunCounter.FUNCTION, call.arguments(), false, call.filter(), List.of())
                : call);
    Set<Symbol> distinct = new LinkedHashSet<>(keys);
    calls.values().forEach(call -> distinct.addAll(call.inputs()));
    Map<Symbol, AggregateCall> plain = new LinkedHashMap<>();
    calls.forEach(
        (symbol, call) -> {
          if (call.distinct() && Lists.concat(keys, call.arguments()).containsAll(distinct)) {
            plain.put(
                symbol,
                new AggregateCall(
                    call.function(), call.arguments(), false, call.filter(), call.order()));
          }
        });
    return calls.isEmpty() || plain.size() < calls.size()
        ? new Plan.Group(input, keys, calls)
        : new Plan.Group(new Plan.Group(input, List.copyOf(distinct), Map.of()), keys, plain);
  }

  /** A scan of just the rows whose ids can pass. */
  private static Plan bounded(Plan.Scan scan, List<Expr> conditions) {
    List<Plan.Bound> bounds = new ArrayList<>();
    for (Expr written : conditions) {
      // Spark's first partition also asks for the ids that are null, of which there are none.
      boolean allowsNull =
          Exprs.is(written, Form.Kind.OR)
              && written.operands().size() == 2
              && Exprs.is(written.operands().get(1), Form.Kind.IS_NULL)
              && scan.idOf(written.operands().get(1).operands().get(0)) != null;
      Expr condition = allowsNull ? written.operands().get(0) : written;
      if (condition instanceof Form test && test.operands().size() == 2) {
        addBounds(scan, test.kind(), test.operands().get(0), test.operands().get(1), bounds);
        addBounds(
            scan, test.kind().mirrored(), test.operands().get(1), test.operands().get(0), bounds);
      }
    }
    return new Plan.Scan(scan.name(), scan.table(), scan.symbols(), bounds);
  }

  private static void addBounds(
      Plan.Scan scan, Form.Kind kind, Expr id, Expr value, List<Plan.Bound> bounds) {
    Scope scope = scan.idOf(id);
    // For each outer row, reading one trace or event is cheap. Any other range is better looked up.
    boolean isNarrow =
        kind == Form.Kind.EQUAL
            && scope != Scope.LOG
            && value instanceof Symbol outer
            && !scan.symbols().contains(outer);
    if (scope == null
        || value.type() != ValueType.INTEGER
        || !(isNarrow || Exprs.isConstant(value))) {
      return;
    }
    if (kind == Form.Kind.EQUAL
        || kind == Form.Kind.GREATER
        || kind == Form.Kind.GREATER_OR_EQUAL) {
      bounds.add(new Plan.Bound((Symbol) id, value, true));
    }
    if (kind == Form.Kind.EQUAL || kind == Form.Kind.LESS || kind == Form.Kind.LESS_OR_EQUAL) {
      bounds.add(new Plan.Bound((Symbol) id, value, false));
    }
  }
}
