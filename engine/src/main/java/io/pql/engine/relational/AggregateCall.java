package io.pql.engine.relational;

import io.pql.engine.expr.FunctionEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One use of an aggregate function.
 *
 * @param filter tells which rows count; null if all do
 */
public record AggregateCall(
    FunctionEntry.Aggregate function,
    List<Symbol> arguments,
    boolean distinct,
    @Nullable Symbol filter,
    List<OrderKey> order) {
  public static AggregateCall of(FunctionEntry.Aggregate function, Symbol... arguments) {
    return new AggregateCall(function, List.of(arguments), false, null, List.of());
  }

  /** The arguments, then the keys, then the filter. */
  public List<Symbol> inputs() {
    return Lists.concat(
        Lists.concat(arguments, Lists.map(order, OrderKey::symbol)),
        filter == null ? List.of() : List.of(filter));
  }
}
