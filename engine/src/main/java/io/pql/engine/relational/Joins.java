package io.pql.engine.relational;

import io.pql.engine.operator.stream.JoinOperator.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Orders inner joins so that none multiplies tables needlessly, and finds the keys of each join.
 */
final class Joins {
  private Joins() {}

  /** The rows of a join that pass some conditions. */
  static Plan plan(Plan.Join join, List<Expr> conditions) {
    if (join.kind() == Kind.INNER) {
      List<Plan> tables = new ArrayList<>();
      List<Expr> all = new ArrayList<>();
      flatten(join, tables, all);
      all.addAll(conditions);
      return inner(tables, all);
    }
    Set<Symbol> right = Set.copyOf(join.right().symbols());
    Plan left =
        Optimizer.push(join.left(), Lists.take(conditions, test -> !Exprs.uses(test, right)));
    return Filters.apply(searching(join.kind(), left, join.right(), join.conditions()), conditions);
  }

  /** A join of an optimized left with a right that is first narrowed as far as it can be. */
  static Plan searching(Kind kind, Plan left, Plan right, List<Expr> conditions) {
    Set<Symbol> symbols = Set.copyOf(left.symbols());
    List<Expr> rest = new ArrayList<>(conditions);
    Plan narrowed =
        Optimizer.push(
            right, Lists.take(rest, test -> !Exprs.uses(test, symbols) && !Exprs.isVolatile(test)));
    return keyed(kind, left, narrowed, rest);
  }

  private static void flatten(Plan plan, List<Plan> tables, List<Expr> conditions) {
    if (plan instanceof Plan.Join join && join.kind() == Kind.INNER) {
      flatten(join.left(), tables, conditions);
      flatten(join.right(), tables, conditions);
      conditions.addAll(join.conditions());
    } else {
      tables.add(plan);
    }
  }

  private static Plan inner(List<Plan> tables, List<Expr> conditions) {
    List<Expr> last = Lists.take(conditions, Exprs::isVolatile);
    Set<Symbol> missing = new HashSet<>();
    tables.forEach(table -> missing.addAll(table.symbols()));
    List<Plan> waiting = new ArrayList<>();
    for (Plan table : tables) {
      Set<Symbol> others = new HashSet<>(missing);
      table.symbols().forEach(others::remove);
      waiting.add(Optimizer.push(table, Lists.take(conditions, test -> !Exprs.uses(test, others))));
    }
    // What an outer row has narrowed goes first, so that the rest is indexed once and only
    // searched.
    waiting.sort(Comparator.comparing(table -> !Plans.isCorrelated(table)));
    Plan joined = waiting.remove(0);
    joined.symbols().forEach(missing::remove);
    while (!waiting.isEmpty()) {
      Plan next = waiting.remove(bestNext(waiting, conditions, missing));
      next.symbols().forEach(missing::remove);
      List<Expr> ready = Lists.take(conditions, test -> !Exprs.uses(test, missing));
      List<Expr> after = Lists.take(ready, Exprs::hasSubquery);
      boolean swaps = !Plans.isCorrelated(joined) && Plans.size(joined) < Plans.size(next);
      joined =
          Filters.apply(
              keyed(Kind.INNER, swaps ? next : joined, swaps ? joined : next, ready), after);
    }
    return Filters.apply(joined, last);
  }

  /** The first table that an equality ties to those joined, or else one that any condition does. */
  private static int bestNext(List<Plan> waiting, List<Expr> conditions, Set<Symbol> missing) {
    int tied = -1;
    for (int i = 0; i < waiting.size(); i++) {
      Set<Symbol> own = Set.copyOf(waiting.get(i).symbols());
      Set<Symbol> others = new HashSet<>(missing);
      others.removeAll(own);
      for (Expr condition : conditions) {
        if (Exprs.uses(condition, others)) {
          continue;
        } else if (Equality.of(condition, own) != null) {
          return i;
        }
        tied = tied < 0 ? i : tied;
      }
    }
    return Math.max(tied, 0);
  }

  private static Plan keyed(Kind kind, Plan left, Plan right, List<Expr> conditions) {
    Set<Symbol> searched = Set.copyOf(right.symbols());
    Extension keyedLeft = new Extension(left);
    Extension keyedRight = new Extension(right);
    List<Plan.Key> keys = new ArrayList<>();
    List<Expr> rest = new ArrayList<>();
    for (Expr condition : conditions) {
      Equality equality = Equality.of(condition, searched);
      if (equality == null) {
        rest.add(condition);
      } else {
        keys.add(
            new Plan.Key(
                keyedLeft.column(equality.wanted()),
                keyedRight.column(equality.searched()),
                equality.matchesNull()));
      }
    }
    return new Plan.Join(kind, keyedLeft.plan(), keyedRight.plan(), keys, rest);
  }
}
