package io.pql.engine.relational;

import io.pql.grammar.Scope;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What is known about the rows of a plan before it runs. */
public final class Plans {
  private static final double UNKNOWN_SIZE = 1000;

  /** By how much a condition or a grouping is taken to shrink its input. */
  private static final double SHRINKING = 4;

  private Plans() {}

  /** The symbols that it takes from outer rows. */
  public static Set<Symbol> outer(Plan plan) {
    Set<Symbol> used = Exprs.symbols(plan.expressions());
    for (Plan input : plan.inputs()) {
      used.addAll(outer(input));
    }
    for (int i = 0; i < plan.inputs().size() && !used.isEmpty(); i++) {
      plan.inputs().get(i).symbols().forEach(used::remove);
    }
    if (plan instanceof Plan.Recursion recursion) {
      used.remove(recursion.round());
    }
    return used;
  }

  /** Whether its rows can differ from one outer row to the next. */
  public static boolean isCorrelated(Plan plan) {
    return !outer(plan).isEmpty();
  }

  /**
   * The ids of traces and events that never fall from one row to the next. Work on equal values of
   * one can finish with each before it starts the next, in little memory.
   */
  public static List<Symbol> ascending(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      return IntStream.range(0, scan.symbols().size())
          .filter(
              c ->
                  scan.table().columns().get(c).id() == Scope.TRACE
                      || scan.table().columns().get(c).id() == Scope.EVENT)
          .mapToObj(scan.symbols()::get)
          .toList();
    } else if (plan instanceof Plan.Group group) {
      return ascending(group.input()).stream().filter(group.keys()::contains).toList();
    } else if (plan instanceof Plan.Extend extend) {
      return extend.withAliases(ascending(extend.input()));
    }
    boolean keepsOrder =
        plan instanceof Plan.Filter
            || plan instanceof Plan.Limit
            || plan instanceof Plan.Window
            || plan instanceof Plan.Join
            || plan instanceof Plan.Lateral;
    return keepsOrder ? ascending(plan.inputs().get(0)) : List.of();
  }

  /** A guess at the number of its rows, which is only good for telling the larger of two. */
  static double size(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      return scan.table().estimatedSize();
    } else if (plan instanceof Plan.Listed listed) {
      return listed.rows().size();
    } else if (plan instanceof Plan.Group group && group.keys().isEmpty()) {
      return 1;
    }
    double input = plan.inputs().stream().mapToDouble(Plans::size).max().orElse(UNKNOWN_SIZE);
    if (plan instanceof Plan.Limit limit) {
      return Math.min(input, (double) limit.count());
    }
    return plan instanceof Plan.Filter || plan instanceof Plan.Group ? input / SHRINKING : input;
  }
}
