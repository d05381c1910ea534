package io.pql.engine.relational.run;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.operator.stream.AggregateOperator;
import io.pql.engine.operator.stream.GatherOperator;
import io.pql.engine.operator.stream.JoinKeys;
import io.pql.engine.operator.stream.JoinOperator;
import io.pql.engine.operator.stream.LateralOperator;
import io.pql.engine.operator.stream.LimitOperator;
import io.pql.engine.operator.stream.LookupOperator;
import io.pql.engine.operator.stream.OrderOperator;
import io.pql.engine.operator.stream.OuterRow;
import io.pql.engine.operator.stream.ProjectOperator;
import io.pql.engine.operator.stream.RecursionOperator;
import io.pql.engine.operator.stream.RowBuffer;
import io.pql.engine.operator.stream.RowOperator;
import io.pql.engine.operator.stream.UnionOperator;
import io.pql.engine.operator.stream.WhereOperator;
import io.pql.engine.operator.stream.WindowOperator;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Plans;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import io.pql.engine.relational.WindowCall;
import io.pql.engine.store.Split;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;

/** Makes the operators of a plan, each with only the columns that are used after it. */
public final class PlanCompiler {
  private final Pass pass;
  private final Workspace workspace;

  PlanCompiler(Pass pass) {
    this.pass = pass;
    this.workspace = pass.workspace();
  }

  /** The rows of a query whose plan has been optimized. */
  public static RowOperator compile(Query query, Execution execution, Workspace workspace) {
    return new PlanCompiler(new Pass(execution, workspace, Map.of(), Map.of(), null))
        .exactly(query.plan(), query.columns())
        .rows();
  }

  Pipe exactly(Plan plan, Collection<Symbol> symbols) {
    return compile(plan, new LinkedHashSet<>(symbols)).narrowed(symbols, workspace);
  }

  /** Gives at least those of the {@code wanted} symbols that the plan has. */
  private Pipe compile(Plan plan, Set<Symbol> wanted) {
    pass.execution().cancellation().check();
    List<Symbol> needed = plan.symbols().stream().filter(wanted::contains).toList();
    List<Split> splits = onlyReads(plan, wanted) ? List.of() : pass.splitsOf(plan);
    if (!splits.isEmpty()) {
      return gather(splits, plan, needed);
    } else if (plan instanceof Plan.Extend extend) {
      return extend(extend, needed);
    } else if (plan instanceof Plan.Group group) {
      return group(group, needed);
    } else if (plan instanceof Plan.Window window) {
      return window(window, needed);
    } else if (plan instanceof Plan.Unary step) {
      return select(step, needed, Long.MAX_VALUE);
    } else if (plan instanceof Plan.Join join) {
      return join(join, needed);
    } else if (plan instanceof Plan.Lateral lateral) {
      return lateral(lateral, needed);
    } else if (plan instanceof Plan.Union union) {
      return new Pipe(
          new UnionOperator(
              Lists.map(
                  union.inputs(),
                  input -> held(union, input, needed).narrowed(needed, workspace).rows())),
          needed);
    }
    return plan instanceof Plan.Recursion recursion
        ? recursion(recursion)
        : new Sources(pass).compile(plan, needed);
  }

  /** Whether another thread would have nothing to do but copy columns. */
  private static boolean onlyReads(Plan plan, Set<Symbol> wanted) {
    return plan instanceof Plan.Scan
        || (plan instanceof Plan.Extend extend
            && Collections.disjoint(extend.added().keySet(), wanted));
  }

  private Pipe gather(List<Split> splits, Plan plan, List<Symbol> needed) {
    return new Pipe(
        new GatherOperator(
            splits.size(),
            split -> new PlanCompiler(pass.over(splits.get(split))).exactly(plan, needed).rows(),
            needed.size(),
            pass.execution().threads(),
            workspace),
        needed);
  }

  /** An input of a step. One that is the same for all outer rows is computed once and kept. */
  private Pipe input(Plan step, Plan input, Collection<Symbol> wanted) {
    boolean isWorthKeeping =
        (!pass.slots().isEmpty() || !pass.rounds().isEmpty())
            && !(input instanceof Plan.Scan)
            && !(step instanceof Plan.Lookup)
            && !Plans.isCorrelated(input)
            && Plans.isCorrelated(step);
    return compile(
        isWorthKeeping ? new Plan.Lookup(input, List.of()) : input, new HashSet<>(wanted));
  }

  /** An input whose rows the step holds, and which therefore has no columns to spare. */
  private Pipe held(Plan step, Plan input, Collection<Symbol> wanted) {
    Set<Symbol> set = new HashSet<>(wanted);
    return input(step, input, set)
        .narrowed(input.symbols().stream().filter(set::contains).toList(), workspace);
  }

  private static List<Symbol> with(List<Symbol> needed, Collection<? extends Expr> used) {
    return Lists.concat(needed, Exprs.symbols(used));
  }

  private ExprCompiler over(List<Symbol> layout) {
    return new ExprCompiler(layout, pass);
  }

  /** The steps that choose or order rows; no more than the {@code first} will be read. */
  private Pipe select(Plan.Unary step, List<Symbol> needed, long first) {
    List<Symbol> used = with(needed, step.expressions());
    if (step instanceof Plan.Limit limit) {
      long end =
          limit.offset() + limit.count() < 0 ? Long.MAX_VALUE : limit.offset() + limit.count();
      Pipe in =
          limit.input() instanceof Plan.Sort sort
              ? select(sort, needed, end)
              : input(step, step.input(), used);
      return new Pipe(
          new LimitOperator(in.rows(), limit.offset(), limit.count(), workspace), in.layout());
    } else if (step instanceof Plan.Sort sort) {
      // The first rows of all are among the first of their splits.
      List<Split> splits = first <= Rows.BATCH ? pass.splitsOf(sort.input()) : List.of();
      Pipe in =
          splits.isEmpty()
              ? held(step, step.input(), used)
              : gather(splits, new Plan.Limit(sort, 0, first), used.stream().distinct().toList());
      return new Pipe(
          new OrderOperator(
              in.rows(),
              in.columns(sort.expressions()),
              Lists.map(sort.keys(), OrderKey::order),
              first,
              workspace),
          in.layout());
    } else if (step instanceof Plan.Lookup lookup) {
      Pipe in = held(step, step.input(), used);
      List<Evaluator> wanted =
          Lists.map(lookup.keys(), key -> over(List.of()).compile(key.wanted()));
      return new Pipe(
          new LookupOperator(
              in.rows(), keys(in, lookup.keys(), Plan.Key::column), wanted, workspace),
          in.layout());
    }
    Pipe in = input(step, step.input(), used);

    List<Expr> conditions = ((Plan.Filter) step).expressions();
    return new Pipe(
        new WhereOperator(
            in.rows(), over(in.layout()).compile(Exprs.and(conditions), true), workspace),
        in.layout());
  }

  private static JoinKeys keys(Pipe side, List<Plan.Key> keys, Function<Plan.Key, Symbol> symbol) {
    boolean[] matchesNull = new boolean[keys.size()];
    for (int k = 0; k < matchesNull.length; k++) {
      matchesNull[k] = keys.get(k).matchesNull();
    }
    return new JoinKeys(side.columns(Lists.map(keys, symbol)), matchesNull);
  }

  private Pipe extend(Plan.Extend extend, List<Symbol> needed) {
    List<Symbol> kept = new ArrayList<>(needed);
    List<Symbol> added = Lists.take(kept, extend.added()::containsKey);
    List<Expr> values = Lists.map(added, symbol -> requireNonNull(extend.added().get(symbol)));
    Pipe in = input(extend, extend.input(), with(kept, values));
    return added.isEmpty()
        ? in
        : new Pipe(
            new ProjectOperator(
                in.rows(),
                in.columns(kept),
                Lists.map(values, over(in.layout())::compile),
                workspace),
            Lists.concat(kept, added));
  }

  private static OptionalInt cluster(Plan input, Pipe pipe, List<Symbol> keys) {
    return Plans.ascending(input).stream()
        .filter(keys::contains)
        .mapToInt(pipe::column)
        .findFirst();
  }

  private static int[] ascending(Plan input, Pipe pipe) {
    return pipe.columns(Plans.ascending(input).stream().filter(pipe.layout()::contains).toList());
  }

  private Pipe group(Plan.Group whole, List<Symbol> needed) {
    Map<Symbol, AggregateCall> calls = new LinkedHashMap<>(whole.calls());
    calls.keySet().retainAll(needed);
    // Pairs of keys are numbered fastest if the second has few values, which an id has not.
    List<Symbol> keys = new ArrayList<>(whole.keys());
    keys.addAll(0, Lists.take(keys, Plans.ascending(whole.input())::contains));
    Plan.Group group = new Plan.Group(whole.input(), keys, calls);
    AggregateOperator operator = aggregate(group);
    boolean mergesCheaply = calls.values().stream().allMatch(CallCompiler::mergesCheaply);
    List<Split> splits = mergesCheaply ? pass.splitsOf(group.input()) : List.of();
    return new Pipe(
        splits.isEmpty()
            ? operator
            : operator.preferring(
                new AggregateOperator.Parts(
                    splits.size(),
                    split -> new PlanCompiler(pass.over(splits.get(split))).aggregate(group),
                    pass.execution().threads())),
        group.symbols());
  }

  private AggregateOperator aggregate(Plan.Group group) {
    Pipe in = held(group, group.input(), group.expressions());
    return new AggregateOperator(
        in.rows(),
        in.columns(group.keys()),
        Lists.map(group.calls().values(), new CallCompiler(in)::aggregate),
        cluster(group.input(), in, group.keys()),
        Plans.ascending(group).stream().mapToInt(group.keys()::indexOf).toArray(),
        workspace);
  }

  private Pipe window(Plan.Window whole, List<Symbol> needed) {
    Map<Symbol, WindowCall> calls = new LinkedHashMap<>(whole.calls());
    calls.keySet().retainAll(needed);
    if (calls.isEmpty()) {
      return input(whole, whole.input(), needed);
    }
    Plan.Window window = new Plan.Window(whole.input(), whole.partition(), whole.order(), calls);
    Pipe in = held(window, window.input(), with(needed, window.expressions()));
    WindowOperator.Definition definition =
        new WindowOperator.Definition(
            in.columns(window.partition()),
            in.columns(Lists.map(window.order(), OrderKey::symbol)),
            Lists.map(window.order(), OrderKey::order),
            ascending(window.input(), in));
    return new Pipe(
        new WindowOperator(
            in.rows(),
            definition,
            Lists.map(calls.values(), new CallCompiler(in)::window),
            cluster(window.input(), in, window.partition()),
            workspace),
        Lists.concat(in.layout(), calls.keySet()));
  }

  private Pipe join(Plan.Join join, List<Symbol> needed) {
    List<Symbol> used = with(needed, join.expressions());
    Pipe left = held(join, join.left(), used);
    boolean rightIsConstant = !Plans.isCorrelated(join.right());
    Pipe right = held(join.right(), join.right(), used);
    List<Symbol> leftOrder = Plans.ascending(join.left());
    List<Symbol> rightOrder = Plans.ascending(join.right());
    // Going through both sides in step saves memory, but would start again for each outer row.
    List<Plan.Key> inStep =
        Plans.isCorrelated(join)
            ? List.of()
            : join.keys().stream()
                .filter(
                    key ->
                        leftOrder.contains((Symbol) key.wanted())
                            && rightOrder.contains(key.column()))
                .toList();
    List<Symbol> pairs = Lists.concat(left.layout(), right.layout());
    Evaluator condition =
        join.conditions().isEmpty()
            ? null
            : over(pairs).compile(Exprs.and(join.conditions()), true);
    JoinOperator operator =
        new JoinOperator(
            side(left, join.keys(), inStep, key -> (Symbol) key.wanted()),
            side(right, join.keys(), inStep, Plan.Key::column),
            new JoinOperator.Options(
                join.kind(),
                condition,
                rightIsConstant && Plans.isCorrelated(join),
                ascending(join.left(), left)),
            workspace);
    return new Pipe(operator, pairs.subList(0, operator.width()));
  }

  private static JoinOperator.Input side(
      Pipe pipe, List<Plan.Key> keys, List<Plan.Key> inStep, Function<Plan.Key, Symbol> symbol) {
    return new JoinOperator.Input(
        pipe.rows(),
        pipe.layout().size(),
        keys(pipe, keys, symbol),
        inStep.stream().map(symbol).mapToInt(pipe::column).findFirst());
  }

  private Pipe lateral(Plan.Lateral lateral, List<Symbol> needed) {
    List<Symbol> bound =
        lateral.left().symbols().stream().filter(Plans.outer(lateral.right())::contains).toList();
    Pipe left = input(lateral, lateral.left(), with(needed, bound));
    Pass inner = pass.binding(bound);
    Plan rows =
        Plans.isCorrelated(lateral.right())
            ? lateral.right()
            : new Plan.Lookup(lateral.right(), List.of());
    Pipe right = new PlanCompiler(inner).held(rows, rows, needed);
    return new Pipe(
        new LateralOperator(
            left.rows(),
            right.rows(),
            new OuterRow(left.columns(bound), inner.slots(bound)),
            lateral.keepsUnmatched(),
            workspace),
        Lists.concat(left.layout(), right.layout()));
  }

  private Pipe recursion(Plan.Recursion recursion) {
    List<Symbol> symbols = recursion.symbols();
    RowBuffer previous = new RowBuffer(symbols.size(), workspace.dictionaries());
    Pipe step =
        new PlanCompiler(pass.within(recursion.round(), previous))
            .exactly(recursion.step(), symbols);
    return new Pipe(
        new RecursionOperator(
            exactly(recursion.seed(), symbols).rows(),
            step.rows(),
            previous,
            recursion.distinct(),
            workspace),
        symbols);
  }
}
