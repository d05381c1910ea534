package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.Entries.badValue;
import static io.pql.engine.expr.Entries.decimal;
import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.Entries.stateful;
import static io.pql.engine.expr.Entries.whole;
import static io.pql.engine.expr.ValueType.DECIMAL;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.SAME;
import static io.pql.engine.expr.ValueType.SMALL_INTEGER;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.FunctionEntry.Trait;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Arithmetic. That of integers and decimals is exact, or fails. */
final class NumberFunctions {
  /** Bounds the time and the memory of one operation. */
  private static final int MOST_DIGITS = 1000;

  /** The digits of a quotient after its point, or from its first one if that comes later. */
  private static final int QUOTIENT_DIGITS = 20;

  private NumberFunctions() {}

  static List<Scalar> entries() {
    List<Scalar> all = new ArrayList<>();
    binary(all, "+", Math::addExact, BigDecimal::add, Double::sum);
    binary(all, "-", Math::subtractExact, BigDecimal::subtract, (a, b) -> a - b);
    binary(all, "*", Math::multiplyExact, BigDecimal::multiply, (a, b) -> a * b);
    binary(
        all,
        "/",
        (a, b) -> b == -1 ? Math.negateExact(a) : a / divisor(b),
        NumberFunctions::divide,
        (a, b) -> a / divisor(b));
    binary(
        all,
        "%",
        (a, b) -> a % divisor(b),
        (a, b) -> a.remainder(divisor(b)),
        (a, b) -> a % divisor(b));
    unary(all, "negate", Math::negateExact, BigDecimal::negate, a -> -a);
    unary(all, "abs", Math::absExact, BigDecimal::abs, Math::abs);
    unary(all, "sign", Long::signum, a -> BigDecimal.valueOf(a.signum()), Math::signum);
    unary(all, "floor", a -> a, a -> a.setScale(0, RoundingMode.FLOOR), Math::floor);
    unary(all, "ceil", a -> a, a -> a.setScale(0, RoundingMode.CEILING), Math::ceil);
    rounding(all, "round", RoundingMode.HALF_UP, Functions::round);
    rounding(all, "trunc", RoundingMode.DOWN, a -> a < 0 ? Math.ceil(a) : Math.floor(a));
    all.addAll(analytic());
    all.addAll(bitwise());
    all.addAll(random());
    return all;
  }

  private static List<Scalar> analytic() {
    return List.of(
        real("sqrt", Math::sqrt),
        real("cbrt", Math::cbrt),
        real("exp", Math::exp),
        real("ln", NumberFunctions::ln),
        real("log", a -> Math.log10(positive(a))),
        real("log10", a -> Math.log10(positive(a))),
        real("log2", a -> logarithm(2, a)),
        real("sin", Math::sin),
        real("cos", Math::cos),
        real("tan", Math::tan),
        real("cot", a -> 1 / Math.tan(a)),
        real("asin", Math::asin),
        real("acos", Math::acos),
        real("atan", Math::atan),
        real("sinh", Math::sinh),
        real("cosh", Math::cosh),
        real("tanh", Math::tanh),
        real("degrees", Math::toDegrees),
        real("radians", Math::toRadians),
        real("atan2", Math::atan2),
        real("power", (base, exponent) -> Math.pow(exponent < 0 ? divisor(base) : base, exponent)),
        real("log", NumberFunctions::logarithm),
        scalar("pi", List.of(), NUMBER, (in, i, out) -> out.setFloat(i, Math.PI)),
        scalar(
            "div",
            List.of(DECIMAL, DECIMAL),
            DECIMAL,
            (in, i, out) ->
                out.setObject(
                    i, decimal(in[0], i).divide(divisor(decimal(in[1], i)), 0, RoundingMode.DOWN))),
        scalar(
            "width_bucket",
            List.of(NUMBER, NUMBER, NUMBER, INTEGER),
            SMALL_INTEGER,
            (in, i, out) ->
                out.setInt(
                    i, bucket(in[0].number(i), in[1].number(i), in[2].number(i), in[3].bits[i]))));
  }

  private static List<Scalar> bitwise() {
    return List.of(
        whole("bitand", INTEGER, INTEGER, INTEGER, (a, b) -> a & b),
        whole("bitor", INTEGER, INTEGER, INTEGER, (a, b) -> a | b),
        whole("bitxor", INTEGER, INTEGER, INTEGER, (a, b) -> a ^ b),
        whole("leftshift", INTEGER, INTEGER, SAME, (a, b) -> a << b),
        whole("bitnot", INTEGER, SAME, a -> ~a),
        whole("bitcount", INTEGER, INTEGER, Long::bitCount));
  }

  /** The first row decides the seed. */
  private static List<Scalar> random() {
    return List.of(
        random("rand", List.of(INTEGER), NUMBER).with(Trait.VOLATILE),
        random("rand_integer", List.of(INTEGER, INTEGER), SMALL_INTEGER).with(Trait.VOLATILE));
  }

  private static Scalar random(String name, List<ValueType> parameters, ValueType result) {
    return stateful(
        name,
        parameters,
        result,
        () ->
            new FunctionEntry.RowCode() {
              private @Nullable Random random;

              @Override
              public void apply(Vector[] in, int i, Vector out) {
                if (random == null) {
                  long seed = in[0].bits[i];
                  random = new Random(seed ^ (seed << Short.SIZE));
                }
                if (result == NUMBER) {
                  out.setFloat(i, random.nextDouble());
                } else {
                  out.setInt(
                      i,
                      random.nextInt(
                          Math.toIntExact((long) positive((double) in[in.length - 1].bits[i]))));
                }
              }
            });
  }

  private static void binary(
      List<Scalar> all,
      String name,
      LongBinaryOperator whole,
      BinaryOperator<BigDecimal> exact,
      DoubleBinaryOperator real) {
    all.add(whole(name, INTEGER, INTEGER, INTEGER, whole));
    all.add(
        scalar(
            name,
            List.of(DECIMAL, DECIMAL),
            DECIMAL,
            (in, i, out) ->
                out.setObject(i, bounded(exact.apply(decimal(in[0], i), decimal(in[1], i))))));
    all.add(real(name, real));
  }

  private static void unary(
      List<Scalar> all,
      String name,
      LongUnaryOperator whole,
      UnaryOperator<BigDecimal> exact,
      DoubleUnaryOperator real) {
    all.add(whole(name, INTEGER, SAME, whole));
    all.add(
        scalar(
            name,
            List.of(DECIMAL),
            SAME,
            (in, i, out) -> out.setObject(i, exact.apply(decimal(in[0], i)))));
    all.add(real(name, real));
  }

  private static void rounding(
      List<Scalar> all, String name, RoundingMode mode, DoubleUnaryOperator real) {
    unary(all, name, a -> a, a -> a.setScale(0, mode), real);
    all.add(
        whole(
            name,
            INTEGER,
            INTEGER,
            SAME,
            (a, digits) -> round(BigDecimal.valueOf(a), digits, mode).longValueExact()));
    all.add(
        scalar(
            name,
            List.of(DECIMAL, INTEGER),
            SAME,
            (in, i, out) -> out.setObject(i, round(decimal(in[0], i), in[1].bits[i], mode))));
    all.add(
        scalar(
            name,
            List.of(NUMBER, INTEGER),
            NUMBER,
            (in, i, out) -> {
              double value = in[0].number(i);
              out.setFloat(
                  i,
                  Double.isFinite(value)
                      ? round(BigDecimal.valueOf(value), in[1].bits[i], mode).doubleValue() + 0.0
                      : value);
            }));
  }

  private static BigDecimal round(BigDecimal value, long digits, RoundingMode mode) {
    return value.setScale((int) Math.max(-MOST_DIGITS, Math.min(digits, MOST_DIGITS / 2)), mode);
  }

  /** Adding zero turns -0.0 into 0.0. */
  private static Scalar real(String name, DoubleUnaryOperator code) {
    return scalar(
        name,
        List.of(NUMBER),
        NUMBER,
        (in, i, out) -> out.setFloat(i, defined(name, code.applyAsDouble(in[0].number(i))) + 0.0));
  }

  private static Scalar real(String name, DoubleBinaryOperator code) {
    return scalar(
        name,
        List.of(NUMBER, NUMBER),
        NUMBER,
        (in, i, out) ->
            out.setFloat(
                i, defined(name, code.applyAsDouble(in[0].number(i), in[1].number(i))) + 0.0));
  }

  private static double defined(String name, double result) {
    if (Double.isNaN(result)) {
      throw badValue(name.toUpperCase(Locale.ROOT) + " is not defined for one of its arguments");
    }
    return result;
  }

  static BigDecimal bounded(BigDecimal value) {
    if (value.precision() > MOST_DIGITS || Math.abs((long) value.scale()) > MOST_DIGITS) {
      throw badValue("a decimal would have more than " + MOST_DIGITS + " digits");
    }
    return value;
  }

  private static BigDecimal divide(BigDecimal a, BigDecimal b) {
    int wholeDigits = a.precision() - a.scale() - (b.precision() - b.scale());
    int scale = Math.max(a.scale(), QUOTIENT_DIGITS - Math.min(0, wholeDigits));
    BigDecimal quotient = a.divide(divisor(b), scale, RoundingMode.HALF_UP).stripTrailingZeros();
    return quotient.scale() < 0 ? quotient.setScale(0) : quotient;
  }

  private static long divisor(long value) {
    if (value == 0) {
      throw badValue("division by zero; NULLIF(divisor, 0) gives null instead");
    }
    return value;
  }

  static double divisor(double value) {
    divisor(value == 0 ? 0L : 1L);
    return value;
  }

  private static BigDecimal divisor(BigDecimal value) {
    divisor((long) value.signum());
    return value;
  }

  private static double positive(double value) {
    if (value <= 0) {
      throw badValue(
          "a logarithm, a count or a bound needs a number above zero, not " + ValueText.of(value));
    }
    return value;
  }

  private static double ln(double value) {
    return Math.log(positive(value));
  }

  /** Exact for the powers of the base, which people take the floor of. */
  private static double logarithm(double base, double value) {
    double result = ln(value) / divisor(ln(base));
    return Math.pow(base, Math.rint(result)) == value ? Math.rint(result) : result;
  }

  private static long bucket(double value, double from, double to, long count) {
    double place = (value - from) * positive((double) count) / divisor(to - from);
    return place < 0 ? 0 : Math.min((long) place, count) + 1;
  }
}
