package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.Entries.composite;
import static io.pql.engine.expr.ValueType.COMPOSITE;

import io.pql.engine.Execution;
import io.pql.engine.expr.Composite;
import io.pql.engine.expr.FunctionEntry.RowCode;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.Vector;
import java.util.List;

/** Converts the items of an array, a map or a row. */
public final class ItemCasts {
  private ItemCasts() {}

  /**
   * A composite with its items converted.
   *
   * @param casts for the items in turn, and repeated as needed: calls of one argument, around a
   *     symbol that stands for the item
   */
  public static Expr apply(Expr composite, List<Expr> casts) {
    List<ValueType> types = Lists.map(casts, Expr::type);
    return Exprs.call(
        new Scalar(
            "cast items to " + types,
            List.of(COMPOSITE),
            COMPOSITE,
            execution -> {
              List<List<RowCode>> steps = Lists.map(casts, cast -> steps(cast, execution));
              return (in, i, out) -> out.setObject(i, convert(composite(in[0], i), steps, types));
            }),
        composite);
  }

  private static List<RowCode> steps(Expr cast, Execution execution) {
    return cast instanceof Expr.Call call
        ? Lists.concat(
            steps(call.operands().get(0), execution),
            List.of(call.function().code().apply(execution)))
        : List.of();
  }

  private static Composite convert(
      Composite all, List<List<RowCode>> steps, List<ValueType> types) {
    Vector items = new Vector(all.size(), all.items().dictionaries());
    items.copyRange(0, all.items(), all.size());
    // Each step reads its one argument before it writes, so it can work in place.
    Vector[] arguments = {items};
    for (int k = 0; k < all.size(); k++) {
      for (RowCode step : steps.get(k % steps.size())) {
        if (!items.isNull(k)) {
          step.apply(arguments, k, items);
        }
      }
    }
    return new Composite(items, types, all.isMap());
  }
}
