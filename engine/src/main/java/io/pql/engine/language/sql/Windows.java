package io.pql.engine.language.sql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Extension;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Symbol;
import io.pql.engine.relational.WindowCall;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the window calls of one select list; those over one window share a step. */
final class Windows {
  private record Definition(Set<Symbol> partition, List<OrderKey> order) {}

  private final Plan input;
  private final Map<Expr, Symbol> columns = new HashMap<>();
  private final Map<Definition, Map<Symbol, WindowCall>> calls = new LinkedHashMap<>();
  private @Nullable Extension arguments;

  Windows(Plan input) {
    this.input = input;
  }

  Symbol column(Expr value) {
    if (arguments == null) {
      arguments = new Extension(input);
    }
    return Exprs.isVolatile(value) || Exprs.hasSubquery(value)
        ? arguments.column(value)
        : columns.computeIfAbsent(value, arguments::column);
  }

  Symbol add(List<Symbol> partition, List<OrderKey> order, WindowCall call, ValueType type) {
    Symbol result = new Symbol("", type);
    calls
        .computeIfAbsent(
            new Definition(new LinkedHashSet<>(partition), order), unused -> new LinkedHashMap<>())
        .put(result, call);
    return result;
  }

  /** The input with a column for each call. */
  Plan plan() {
    Plan plan = arguments == null ? input : arguments.plan();
    for (Map.Entry<Definition, Map<Symbol, WindowCall>> window : calls.entrySet()) {
      plan =
          new Plan.Window(
              plan,
              List.copyOf(window.getKey().partition),
              window.getKey().order,
              window.getValue());
    }
    return plan;
  }
}
