package io.pql.engine.relational;

import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan whose rows are those of one trace after another, each made of that trace alone. So its
 * splits can run side by side.
 *
 * @param ids its symbols that are the id of that trace
 */
public record TraceLocal(Dataset data, List<Symbol> ids) {
  /** Null if the plan is not one, or reads only some ids anyway. */
  public static @Nullable TraceLocal of(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      List<Symbol> ids =
          Plans.ascending(scan).stream().filter(id -> scan.idOf(id) == Scope.TRACE).toList();
      return ids.isEmpty() || !scan.bounds().isEmpty()
          ? null
          : new TraceLocal(scan.table().data(), ids);
    }
    boolean isRowWise = plan instanceof Plan.Filter || plan instanceof Plan.Extend;
    if (!(isRowWise
            || plan instanceof Plan.Group
            || plan instanceof Plan.Window
            || plan instanceof Plan.Join)
        || plan.expressions().stream()
            .anyMatch(expr -> Exprs.hasSubquery(expr) || Exprs.isVolatile(expr))) {
      return null;
    }
    TraceLocal input = of(plan.inputs().get(0));
    if (input != null && plan instanceof Plan.Extend extend) {
      return new TraceLocal(input.data, extend.withAliases(input.ids));
    } else if (input == null || isRowWise) {
      return input;
    } else if (plan instanceof Plan.Join join) {
      TraceLocal right = of(join.right());
      return right != null
              && right.data.equals(input.data)
              && join.keys().stream()
                  .anyMatch(
                      key ->
                          key.wanted() instanceof Symbol wanted
                              && input.ids.contains(wanted)
                              && right.ids.contains(key.column()))
          ? input
          : null;
    }
    List<Symbol> keys =
        plan instanceof Plan.Group group ? group.keys() : ((Plan.Window) plan).partition();
    return keys.stream().anyMatch(input.ids::contains) ? input : null;
  }
}
