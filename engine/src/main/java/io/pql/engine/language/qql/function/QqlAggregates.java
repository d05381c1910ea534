package io.pql.engine.language.qql.function;

import static io.pql.engine.expr.ValueType.ANY;
import static io.pql.engine.expr.ValueType.INTEGER;

import io.pql.engine.expr.Composite;
import io.pql.engine.expr.DecimalSumAccumulator;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.FunctionEntry.Aggregate;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WholeAccumulator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Symbol;
import io.pql.engine.relational.run.Ordered;
import io.pql.engine.value.Kinds;
import java.util.List;

/** The calls that QQL's aggregates are made of. Like SQL's, most pass over nulls. */
public final class QqlAggregates {
  private QqlAggregates() {}

  /** Of the first row in an order, or of the last. */
  public static AggregateCall first(Symbol value, List<OrderKey> order, boolean fromEnd) {
    return new AggregateCall(
        new Aggregate("first", List.of(ANY), ANY, new Ordered.Choice(false, false)),
        List.of(value),
        false,
        null,
        Lists.map(
            order,
            key ->
                new OrderKey(
                    key.symbol(), SortOrder.nullsHigh(key.order().descending() != fromEnd))));
  }

  /** All values, as a set. */
  public static AggregateCall all(Symbol value, List<OrderKey> order) {
    Ordered code =
        new Ordered.Listing(
            false,
            (in, places, count, out, at) ->
                out.setObject(at, Composite.of(in[0], places, count, value.type())));
    return new AggregateCall(
        new Aggregate("all", List.of(ANY), ValueType.COMPOSITE, code),
        List.of(value),
        false,
        null,
        order);
  }

  public static AggregateCall sum(Symbol value) {
    ValueType type = value.type();
    return AggregateCall.of(
        type == ValueType.NUMBER
            ? Functions.SUM
            : new Aggregate(
                "sum",
                List.of(type),
                type,
                (kinds, dictionaries) ->
                    type == ValueType.DECIMAL
                        ? new DecimalSumAccumulator()
                        : new WholeAccumulator(Kinds.INT, WholeAccumulator::sum, false)),
        value);
  }

  /** The middle value or, of an even number, the one below or above the middle. */
  public static AggregateCall middle(Symbol value, boolean isUpper) {
    Ordered code =
        new Ordered.Tally(
            (sorted, in, row, out, at) -> {
              if (sorted.size() == 0) {
                out.setNull(at);
              } else {
                sorted.nth((sorted.size() - (isUpper ? 0 : 1)) / 2, out, at);
              }
            });
    return AggregateCall.of(new Aggregate("middle", List.of(ANY), ANY, code), value);
  }

  /** Whether all of some rows have a value. Warns if only some have. */
  public static Expr isComplete(Expr rows, Expr values, String warning) {
    return Exprs.call(
        new FunctionEntry.Scalar(
            "complete",
            List.of(INTEGER, INTEGER),
            ValueType.BOOLEAN,
            run -> {
              boolean[] hasWarned = {false};
              return (in, i, out) -> {
                if (!hasWarned[0] && in[1].bits[i] > 0 && in[1].bits[i] < in[0].bits[i]) {
                  hasWarned[0] = true;
                  run.warn(warning);
                }
                out.setBoolean(i, in[0].bits[i] == in[1].bits[i]);
              };
            }),
        rows,
        values);
  }
}
