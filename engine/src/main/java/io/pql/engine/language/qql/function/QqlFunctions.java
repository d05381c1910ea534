package io.pql.engine.language.qql.function;

import static io.pql.engine.expr.Entries.decimal;
import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.Entries.whole;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.DECIMAL;
import static io.pql.engine.expr.ValueType.DURATION;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.expr.ValueType.TIME;
import static io.pql.engine.expr.ValueType.TIMESTAMP;
import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.FunctionTable;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WallClock;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.Kinds;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scalar functions and operators. A name has an entry for each list of types that it takes. */
public final class QqlFunctions {
  private static final FunctionTable TABLE =
      new FunctionTable(
          Stream.of(
                  arithmetic(),
                  rounding(),
                  times(),
                  conversions(),
                  TextTests.entries(),
                  SetFunctions.entries())
              .flatMap(List::stream)
              .toList());

  private static final int MOST_DIGITS = 1000;

  private QqlFunctions() {}

  /** A call of the entry that takes exactly these types; null if there is none. */
  public static @Nullable Expr find(String name, List<Expr> arguments) {
    for (FunctionEntry entry : TABLE.named(name)) {
      if (entry.takes(arguments.size())
          && IntStream.range(0, arguments.size())
              .allMatch(
                  i ->
                      entry.parameter(i) == arguments.get(i).type()
                          || entry.parameter(i) == ValueType.ANY)) {
        return new Expr.Call(
            (Scalar) entry,
            arguments,
            entry.result() == ValueType.SAME ? arguments.get(0).type() : entry.result());
      }
    }
    return null;
  }

  public static Expr call(String name, Expr... arguments) {
    return requireNonNull(find(name, List.of(arguments)), name);
  }

  /** A value as another type, which is null where it has no such form. */
  public static Expr convert(Expr value, ValueType type) {
    if (value.type() == type) {
      return value;
    }
    return value.type() == ValueType.NULL ? Exprs.nullOf(type) : call(type.name(), value);
  }

  private static List<Scalar> conversions() {
    List<Scalar> all = new ArrayList<>();
    all.add(
        scalar(
            NUMBER.name(),
            List.of(INTEGER),
            NUMBER,
            (in, i, out) -> out.setFloat(i, in[0].number(i))));
    for (ValueType from : Lists.concat(Boxed.SCALARS, List.of(ValueType.COMPOSITE))) {
      for (ValueType to : Boxed.SCALARS) {
        all.add(
            new Scalar(
                to.name(),
                List.of(from),
                to,
                run ->
                    (in, i, out) ->
                        Boxed.put(
                            out, i, Conversions.convert(Boxed.present(in[0], i, from), to, run))));
      }
      all.add(
          new Scalar(
              "format",
              List.of(from, TEXT),
              TEXT,
              run ->
                  (in, i, out) ->
                      out.setString(
                          i,
                          FormatStrings.apply(
                              Boxed.present(in[0], i, from), in[1].text(i), run.zone()))));
    }
    return all;
  }

  private static List<Scalar> arithmetic() {
    List<Scalar> all =
        new ArrayList<>(
            List.of(
                whole("+", INTEGER, INTEGER, INTEGER, Math::addExact),
                whole("-", INTEGER, INTEGER, INTEGER, Math::subtractExact),
                whole("*", INTEGER, INTEGER, INTEGER, Math::multiplyExact),
                scalar(
                    "%",
                    List.of(INTEGER, INTEGER),
                    INTEGER,
                    (in, i, out) ->
                        out.set(
                            i,
                            in[1].bits[i] == 0 ? Kinds.NULL : Kinds.INT,
                            in[1].bits[i] == 0 ? 0 : in[0].bits[i] % in[1].bits[i])),
                whole("negate", INTEGER, INTEGER, Math::negateExact),
                whole("abs", INTEGER, INTEGER, Math::absExact),
                scalar(
                    "isinf",
                    List.of(NUMBER),
                    BOOLEAN,
                    (in, i, out) -> out.setBoolean(i, Double.isInfinite(in[0].number(i)))),
                scalar(
                    "isnan",
                    List.of(NUMBER),
                    BOOLEAN,
                    (in, i, out) -> out.setBoolean(i, Double.isNaN(in[0].number(i))))));
    binary(all, "+", BigDecimal::add, Double::sum);
    binary(all, "-", BigDecimal::subtract, (a, b) -> a - b);
    binary(all, "*", BigDecimal::multiply, (a, b) -> a * b);
    binary(
        all,
        "/",
        (a, b) -> b.signum() == 0 ? null : a.divide(b, MathContext.DECIMAL128),
        (a, b) -> a / b);
    binary(all, "%", (a, b) -> b.signum() == 0 ? null : a.remainder(b), (a, b) -> a % b);
    unary(all, "negate", BigDecimal::negate, a -> -a);
    unary(all, "abs", BigDecimal::abs, Math::abs);
    return all;
  }

  private static void binary(
      List<Scalar> all,
      String name,
      BiFunction<BigDecimal, BigDecimal, @Nullable BigDecimal> exact,
      DoubleBinaryOperator real) {
    all.add(
        scalar(
            name,
            List.of(DECIMAL, DECIMAL),
            DECIMAL,
            (in, i, out) ->
                Boxed.put(out, i, bounded(exact.apply(decimal(in[0], i), decimal(in[1], i))))));
    // Adding zero turns -0.0 into 0.0.
    all.add(
        scalar(
            name,
            List.of(NUMBER, NUMBER),
            NUMBER,
            (in, i, out) ->
                out.setFloat(i, real.applyAsDouble(in[0].number(i), in[1].number(i)) + 0.0)));
  }

  private static @Nullable BigDecimal bounded(@Nullable BigDecimal value) {
    if (value != null && value.precision() - value.scale() > MOST_DIGITS) {
      throw new ArithmeticException("a decimal has over " + MOST_DIGITS + " digits");
    }
    return value != null && value.scale() > MOST_DIGITS
        ? value.setScale(MOST_DIGITS, RoundingMode.HALF_UP)
        : value;
  }

  private static void unary(
      List<Scalar> all, String name, UnaryOperator<BigDecimal> exact, DoubleUnaryOperator real) {
    all.add(
        scalar(
            name,
            List.of(DECIMAL),
            DECIMAL,
            (in, i, out) -> out.setObject(i, exact.apply(decimal(in[0], i)))));
    all.add(
        scalar(
            name,
            List.of(NUMBER),
            NUMBER,
            (in, i, out) -> out.setFloat(i, real.applyAsDouble(in[0].number(i)) + 0.0)));
  }

  private static List<Scalar> rounding() {
    List<Scalar> all =
        new ArrayList<>(
            List.of(
                whole("floor", INTEGER, INTEGER, a -> a),
                whole("ceil", INTEGER, INTEGER, a -> a),
                whole(
                    "round",
                    INTEGER,
                    INTEGER,
                    INTEGER,
                    (a, digits) ->
                        digits >= 0 ? a : round(BigDecimal.valueOf(a), digits).longValueExact()),
                scalar(
                    "round",
                    List.of(DECIMAL, INTEGER),
                    DECIMAL,
                    (in, i, out) -> out.setObject(i, round(decimal(in[0], i), in[1].bits[i]))),
                scalar(
                    "round",
                    List.of(NUMBER, INTEGER),
                    NUMBER,
                    (in, i, out) -> {
                      double value = in[0].number(i);
                      out.setFloat(
                          i,
                          in[1].bits[i] == 0 || Double.isInfinite(value)
                              ? Functions.round(value)
                              : round(BigDecimal.valueOf(value), in[1].bits[i]).doubleValue());
                    })));
    unary(all, "floor", a -> a.setScale(0, RoundingMode.FLOOR), Math::floor);
    unary(all, "ceil", a -> a.setScale(0, RoundingMode.CEILING), Math::ceil);
    return all;
  }

  private static BigDecimal round(BigDecimal value, long digits) {
    return value.setScale(
        (int) Math.max(-MOST_DIGITS, Math.min(digits, MOST_DIGITS)), RoundingMode.HALF_UP);
  }

  private static List<Scalar> times() {
    List<Scalar> all =
        new ArrayList<>(
            List.of(
                whole("+", TIMESTAMP, DURATION, TIMESTAMP, Math::addExact),
                whole("+", DURATION, TIMESTAMP, TIMESTAMP, Math::addExact),
                whole("-", TIMESTAMP, DURATION, TIMESTAMP, Math::subtractExact),
                whole("-", TIMESTAMP, TIMESTAMP, DURATION, Math::subtractExact),
                whole("+", DURATION, DURATION, DURATION, Math::addExact),
                whole("-", DURATION, DURATION, DURATION, Math::subtractExact),
                whole("+", TIME, DURATION, TIME, (a, b) -> ofDay(ofDay(a) + ofDay(b))),
                whole("+", DURATION, TIME, TIME, (a, b) -> ofDay(ofDay(a) + ofDay(b))),
                whole("-", TIME, DURATION, TIME, (a, b) -> ofDay(a - ofDay(b))),
                whole("negate", DURATION, DURATION, Math::negateExact),
                whole("abs", DURATION, DURATION, Math::absExact)));
    all.add(
        whole(
            "share",
            DURATION,
            INTEGER,
            DURATION,
            (sum, count) -> Math.round((double) sum / (double) count)));
    for (ValueType type : List.of(TIMESTAMP, TIME, DURATION)) {
      all.add(whole("between", type, type, type, (low, high) -> low + (high - low + 1) / 2));
    }
    Conversions.UNITS.forEach(
        (unit, seconds) ->
            all.add(whole(unit + "s", DURATION, INTEGER, span -> span / (seconds * 1000))));
    for (String shared : List.of("now", "date", "year", "month", "day", "lower")) {
      all.add((Scalar) Functions.TABLE.named(shared).get(0));
    }
    return all;
  }

  private static long ofDay(long millis) {
    return Math.floorMod(millis, WallClock.MILLIS_PER_DAY);
  }
}
