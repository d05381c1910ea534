package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.ValueType.DAYS;
import static io.pql.engine.expr.ValueType.DECIMAL;
import static io.pql.engine.expr.ValueType.DURATION;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.MONTHS;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import io.pql.engine.expr.Entries;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Extension;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Series and arrays as rows, each computed from the number of its row. */
public final class Sequences {
  /** What GENERATE_SERIES takes. Its entries give the number of values, not the values. */
  public static final List<Scalar> SERIES = series();

  private Sequences() {}

  private static List<Scalar> series() {
    List<Scalar> all = new ArrayList<>();
    all.add(
        Entries.scalar(
            "generate_series",
            List.of(INTEGER, INTEGER, INTEGER),
            INTEGER,
            (in, i, out) ->
                out.setInt(
                    i,
                    Math.floorDiv(
                            Math.subtractExact(in[1].bits[i], in[0].bits[i]), step(in[2].bits[i]))
                        + 1)));
    all.add(
        Entries.scalar(
            "generate_series",
            List.of(DECIMAL, DECIMAL, DECIMAL),
            INTEGER,
            (in, i, out) -> {
              step(Entries.decimal(in[2], i).signum());
              out.setInt(
                  i,
                  Entries.decimal(in[1], i)
                          .subtract(Entries.decimal(in[0], i))
                          .divide(Entries.decimal(in[2], i), 0, RoundingMode.FLOOR)
                          .longValueExact()
                      + 1);
            }));
    for (ValueType interval : List.of(DAYS, DURATION, MONTHS)) {
      all.add(
          Entries.zoned(
              "generate_series",
              List.of(TIMESTAMP, TIMESTAMP, interval),
              INTEGER,
              clock ->
                  (in, i, out) -> {
                    boolean elapses =
                        interval == DURATION
                            || (interval == DAYS && in[2].bits[i] % Readings.DAY != 0);
                    long from = elapses ? in[0].bits[i] : clock.toLocal(in[0].bits[i]);
                    long to = elapses ? in[1].bits[i] : clock.toLocal(in[1].bits[i]);
                    out.setInt(
                        i,
                        interval == MONTHS
                            ? months(from, to, step(in[2].bits[i]))
                            : Math.floorDiv(to - from, step(in[2].bits[i])) + 1);
                  }));
    }
    return all;
  }

  private static long months(long from, long to, long step) {
    if (Readings.date(from).getDayOfMonth() > 28) {
      throw Entries.badValue(
          "a series of months cannot start after the 28th; start on the 1st and take LAST_DAY");
    }
    return Long.signum(to - from) == -Long.signum(step)
        ? 0
        : Readings.monthsBetween(from, to) / step + 1;
  }

  private static long step(long step) {
    if (step == 0) {
      throw Entries.badValue("the step of a series cannot be zero");
    }
    return step;
  }

  static boolean isSeries(Expr value) {
    return value instanceof Expr.Call call && SERIES.contains(call.function());
  }

  /**
   * The items of some arrays or series side by side, and last the number of each row.
   *
   * @param types that of the items of each
   */
  public static Query unnest(List<Expr> collections, List<ValueType> types) {
    Extension arguments = new Extension(Plan.Listed.ONE_ROW);
    List<Expr> counts = new ArrayList<>();
    List<Expr> items = new ArrayList<>();
    Symbol number = new Symbol("ordinality", INTEGER);
    for (int c = 0; c < collections.size(); c++) {
      Expr collection = collections.get(c);
      if (isSeries(collection)) {
        List<Expr> bounds = Lists.map(collection.operands(), arguments::column);
        counts.add(new Expr.Call(((Expr.Call) collection).function(), bounds, INTEGER));
        Expr before = SqlFunctions.call("-", number, Exprs.integer(1));
        items.add(
            Exprs.choice(
                Exprs.test(Expr.Form.Kind.LESS_OR_EQUAL, number, counts.get(c)),
                SqlFunctions.call(
                    "+", bounds.get(0), SqlFunctions.call("*", bounds.get(2), before)),
                Exprs.nullOf(types.get(c))));
      } else {
        Symbol array = arguments.column(collection);
        counts.add(SqlFunctions.call("cardinality", array));
        items.add(CollectionFunctions.item(array, number, types.get(c)));
      }
    }
    Expr count =
        Comparisons.extreme(
            Lists.map(
                counts,
                size ->
                    new Expr.Form(
                        Expr.Form.Kind.COALESCE, List.of(size, Exprs.integer(0)), INTEGER)),
            true);
    Extension rows =
        new Extension(new Plan.Lateral(arguments.plan(), new Plan.Series(number, count), false));
    List<Symbol> columns = Lists.concat(Lists.map(items, rows::column), List.of(number));
    return new Query(rows.plan(), columns);
  }
}
