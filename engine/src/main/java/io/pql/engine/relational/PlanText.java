package io.pql.engine.relational;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Describes a plan for people: a line for each step, with its inputs indented under it. */
public final class PlanText {
  private final StringBuilder text = new StringBuilder();
  private final Map<Symbol, String> numbers = new HashMap<>();
  private final List<Plan> subqueries = new ArrayList<>();

  private PlanText() {}

  /** {@code plan} has been optimized. */
  public static String of(Plan plan) {
    PlanText writer = new PlanText();
    writer.write(plan, "");
    for (int i = 0; i < writer.subqueries.size(); i++) {
      writer.text.append("Subquery ").append(i + 1).append('\n');
      writer.write(Optimizer.optimize(writer.subqueries.get(i)), "  ");
    }
    return writer.text.toString().strip();
  }

  private void write(Plan plan, String indent) {
    text.append((indent + plan.getClass().getSimpleName() + " " + details(plan)).stripTrailing())
        .append('\n');
    plan.inputs().forEach(input -> write(input, indent + "  "));
  }

  private String details(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      return scan.name()
          + labelled(
              " ",
              Lists.map(
                  scan.bounds(),
                  bound ->
                      show(bound.id())
                          + (bound.isLeast() ? " from " : " to ")
                          + show(bound.value())));
    } else if (plan instanceof Plan.Extend extend) {
      return joined(
          Lists.map(
              extend.added().entrySet(),
              added -> show(added.getKey()) + " = " + show(added.getValue())));
    } else if (plan instanceof Plan.Group group) {
      List<String> calls =
          Lists.map(
              group.calls().values(),
              call -> call.function().name() + "(" + show(call.arguments()) + ")");
      return (joined(calls) + labelled(" by ", Lists.map(group.keys(), this::show))).strip();
    } else if (plan instanceof Plan.Join join) {
      return join.kind()
          + labelled(" on ", Lists.map(join.keys(), this::show))
          + labelled(" if ", Lists.map(join.conditions(), this::show));
    } else if (plan instanceof Plan.Lookup lookup) {
      return joined(Lists.map(lookup.keys(), this::show));
    } else if (plan instanceof Plan.Limit limit) {
      return limit.count() + " after " + limit.offset();
    }
    return plan instanceof Plan.Listed listed
        ? listed.rows().size() + " rows"
        : show(plan.expressions());
  }

  private static String labelled(String label, List<String> items) {
    return items.isEmpty() ? "" : label + joined(items);
  }

  private static String joined(List<String> items) {
    return String.join(", ", items);
  }

  private String show(Plan.Key key) {
    return show(key.wanted()) + " = " + show(key.column());
  }

  private String show(List<? extends Expr> exprs) {
    return joined(Lists.map(exprs, this::show));
  }

  private String show(Expr expr) {
    if (expr instanceof Symbol symbol) {
      return symbol.name().isEmpty()
          ? numbers.computeIfAbsent(symbol, unused -> "$" + (numbers.size() + 1))
          : symbol.name();
    } else if (expr instanceof Expr.Literal literal) {
      return literal.value() instanceof String string
          ? "'" + string.replace("'", "''") + "'"
          : String.valueOf(literal.value());
    } else if (expr instanceof Expr.Subquery subquery) {
      subqueries.add(subquery.plan());
      return subquery.use() + " subquery " + subqueries.size() + "(" + show(expr.operands()) + ")";
    }
    return (expr instanceof Expr.Call call ? call.function().name() : ((Expr.Form) expr).kind())
        + "("
        + show(expr.operands())
        + ")";
  }
}
