package io.pql.engine.language.sql;

import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Composed;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Extension;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import io.pql.grammar.StatementException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.util.ImmutableBitSet;

/** GROUP BY. Several grouping sets are the union of a grouping for each. */
final class Groupings {
  private final Query input;
  private final boolean isProjected;
  private final Extension arguments;
  private final Map<Integer, Symbol> keys = new LinkedHashMap<>();
  private final Map<Symbol, AggregateCall> calls = new LinkedHashMap<>();

  private Groupings(Query input, boolean isProjected) {
    this.isProjected = isProjected;
    this.input = input;
    this.arguments = new Extension(input.plan());
  }

  /** {@code isProjected} tells whether the input's last step computes the arguments. */
  static Query plan(Query input, OwnRel.Grouped grouped, boolean isProjected) {
    Groupings groupings = new Groupings(input, isProjected);
    if (isProjected) {
      grouped.calls().stream()
          .filter(call -> call.getAggregation() instanceof SqlAggregate)
          .forEach(groupings::checkOwn);
    }
    return groupings.plan(grouped);
  }

  private Query plan(OwnRel.Grouped grouped) {
    for (int key : grouped.keys()) {
      Symbol column = input.columns().get(key);
      // A column that is two keys can be null as one of them and not as the other.
      keys.put(
          key,
          keys.containsValue(column)
              ? arguments.column(
                  new Expr.Form(Expr.Form.Kind.COALESCE, List.of(column), column.type()))
              : column);
    }
    List<Symbol> results = Lists.map(grouped.calls(), this::add);
    Plan rows = arguments.plan();
    List<Plan> branches = new ArrayList<>();
    for (ImmutableBitSet set : grouped.sets()) {
      Plan branch =
          Composed.withNulls(
              new Plan.Group(rows, Lists.map(set.asList(), keys::get), calls),
              Lists.map(grouped.keys().except(set).asList(), keys::get));
      for (int c = 0; c < results.size(); c++) {
        if (!calls.containsKey(results.get(c))) {
          long value =
              grouped.calls().get(c).getArgList().isEmpty()
                  ? Collections.frequency(grouped.sets().subList(0, branches.size()), set)
                  : absent(grouped.calls().get(c).getArgList(), set);
          branch = Extension.define(branch, List.of(results.get(c)), List.of(Exprs.integer(value)));
        }
      }
      branches.add(branch);
    }
    List<Symbol> columns = Lists.concat(keys.values(), results);
    return new Query(
        branches.size() == 1 ? branches.get(0) : new Plan.Union(columns, branches), columns);
  }

  /** GROUPING: a bit for each key, set if the key is not in the set. */
  private static long absent(List<Integer> asked, ImmutableBitSet set) {
    long bits = 0;
    for (int key : asked) {
      bits = 2 * bits + (set.get(key) ? 0 : 1);
    }
    return bits;
  }

  private Symbol add(org.apache.calcite.rel.core.AggregateCall written) {
    Symbol result = new Symbol("", SqlTypes.valueType(written.getType()));
    if (written.getAggregation() instanceof SqlAggregate function) {
      AggregateCall call =
          function.bind(
              Lists.map(written.getArgList(), this::operand),
              Lists.map(written.getArgList(), isProjected ? this::definition : this::operand),
              arguments::column);
      if (written.hasFilter()) {
        List<Expr> filters =
            Lists.concat(
                call.filter() == null ? List.of() : List.of(call.filter()),
                List.of(input.columns().get(written.filterArg)));
        call =
            new AggregateCall(
                call.function(),
                call.arguments(),
                call.distinct(),
                arguments.column(Exprs.and(filters)),
                call.order());
      }

      calls.put(result, call);
    }
    return result;
  }

  /** A constant is given as such, so that it is converted once. */
  private Expr operand(int column) {
    return definition(column) instanceof Expr.Literal constant
        ? constant
        : input.columns().get(column);
  }

  private Expr definition(int column) {
    Symbol symbol = input.columns().get(column);
    return input.plan() instanceof Plan.Extend extend
        ? extend.added().getOrDefault(symbol, symbol)
        : symbol;
  }

  /** The standard computes an aggregate of only outer columns in the outer query. */
  private void checkOwn(org.apache.calcite.rel.core.AggregateCall call) {
    Set<Symbol> used = Exprs.symbols(Lists.map(call.getArgList(), this::definition));
    if (!used.isEmpty() && Collections.disjoint(used, input.plan().symbols())) {
      throw StatementException.meaning(
          SqlErrors.position(call.getParserPosition()),
          "this aggregate uses only columns of an outer query; compute it in a subquery in FROM,"
              + " and refer to its column");
    }
  }
}
