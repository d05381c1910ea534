package io.pql.engine.relational;

import io.pql.engine.tables.Relation;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tables of one schema, as the source of a column that has only ids of one scope. */
public record Origin(Relation table, Scope scope) {
  /** Null unless every value of the column is such an id, unchanged, or null. */
  public static @Nullable Origin of(Plan plan, Symbol column) {
    List<Origin> found = new ArrayList<>();
    return trace(plan, column, found)
            && !found.isEmpty()
            && found.stream().allMatch(found.get(0)::isLike)
        ? found.get(0)
        : null;
  }

  /** Whether equal ids from the two mean the same component. */
  public boolean isLike(Origin other) {
    return scope == other.scope && table.data().equals(other.table.data());
  }

  private static boolean trace(Plan plan, Symbol column, List<Origin> found) {
    if (plan instanceof Plan.Scan scan) {
      Scope scope = scan.table().columns().get(scan.symbols().indexOf(column)).refersTo();
      return scope != null && found.add(new Origin(scan.table(), scope));
    } else if (plan instanceof Plan.Extend extend && extend.added().containsKey(column)) {
      Expr value = extend.added().get(column);
      return value instanceof Symbol source
          ? traceInputs(plan, source, found)
          : value instanceof Expr.Literal literal && literal.value() == null;
    }
    return traceInputs(plan, column, found);
  }

  private static boolean traceInputs(Plan plan, Symbol column, List<Origin> found) {
    List<Plan> having =
        plan.inputs().stream().filter(input -> input.symbols().contains(column)).toList();
    return !having.isEmpty() && having.stream().allMatch(input -> trace(input, column, found));
  }
}
