package io.pql.engine.relational;

import static java.util.Objects.requireNonNull;

import io.pql.engine.operator.stream.JoinOperator;
import io.pql.engine.relational.Expr.Form;
import io.pql.engine.relational.Expr.Subquery;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how conditions are decided: row by row, by a look-up, or by a join with their subquery.
 */
final class Filters {
  private Filters() {}

  /** {@code input} has been optimized, and the conditions can go no deeper. */
  static Plan apply(Plan input, List<Expr> conditions) {
    if (conditions.isEmpty()) {
      return input;
    }
    Set<Symbol> own = Set.copyOf(input.symbols());
    List<Expr> rest = new ArrayList<>(conditions);
    boolean canLookUp = !Plans.isCorrelated(input) && !own.containsAll(Exprs.symbols(conditions));
    Plan plan = input;
    if (canLookUp) {
      plan =
          lookUp(
              apply(input, Lists.take(rest, test -> own.containsAll(Exprs.symbols(test)))), rest);
    }
    List<Expr> pending = new ArrayList<>();
    for (Expr condition : rest) {
      Plan joined = asJoin(filter(plan, pending), condition, own);
      if (joined == null) {
        pending.add(condition);
      } else {
        plan = joined;
        pending.clear();
      }
    }
    return filter(plan, pending);
  }

  private static Plan filter(Plan input, List<Expr> conditions) {
    return conditions.isEmpty() ? input : new Plan.Filter(input, List.copyOf(conditions));
  }

  /** Takes the conditions that equate a value of the input with one of the outer row. */
  private static Plan lookUp(Plan input, List<Expr> conditions) {
    Set<Symbol> own = Set.copyOf(input.symbols());
    Extension keyed = new Extension(input);
    List<Plan.Key> keys = new ArrayList<>();
    for (Expr condition : Lists.take(conditions, test -> Equality.of(test, own) != null)) {
      Equality equality = requireNonNull(Equality.of(condition, own));
      keys.add(
          new Plan.Key(
              equality.wanted(), keyed.column(equality.searched()), equality.matchesNull()));
    }
    return keys.isEmpty() ? input : new Plan.Lookup(keyed.plan(), keys);
  }

  /**
   * IN, EXISTS or NOT EXISTS as a join on its keys, which can spill or go trace by trace; or null.
   */
  private static @Nullable Plan asJoin(Plan input, Expr condition, Set<Symbol> own) {
    boolean negated = Exprs.is(condition, Form.Kind.NOT);
    if (!((negated ? condition.operands().get(0) : condition) instanceof Subquery subquery)
        || !Exprs.uses(subquery, own)) {
      return null;
    }
    Plan rows = subquery.plan();
    List<Expr> conditions = new ArrayList<>();
    if (subquery.use() == Subquery.Use.IN && !negated) {
      conditions.add(
          Exprs.test(
              Form.Kind.EQUAL, subquery.operands().get(0), requireNonNull(subquery.column())));
    } else if (subquery.use() == Subquery.Use.EXISTS) {
      while (rows instanceof Plan.Extend || rows instanceof Plan.Sort) {
        rows = rows.inputs().get(0);
      }
      for (; rows instanceof Plan.Filter filter; rows = filter.input()) {
        conditions.addAll(0, filter.expressions());
      }
    }
    Set<Symbol> searched = Set.copyOf(rows.symbols());
    boolean hasKey =
        conditions.stream()
            .anyMatch(test -> Exprs.uses(test, own) && Equality.of(test, searched) != null);
    // Tables that only the outer row ties together must not be joined in full.
    if (!hasKey
        || Plans.isCorrelated(rows)
        || (rows instanceof Plan.Join && subquery.use() == Subquery.Use.EXISTS)) {
      return null;
    }
    return Joins.searching(
        negated ? JoinOperator.Kind.ANTI : JoinOperator.Kind.SEMI, input, rows, conditions);
  }
}
