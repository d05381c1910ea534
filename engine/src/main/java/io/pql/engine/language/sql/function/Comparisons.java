package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.ValueType.ANY;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.COMPOSITE;
import static io.pql.engine.expr.ValueType.DECIMAL;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.NULL;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.SAME;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import com.google.common.primitives.Longs;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Expr.Form.Kind;
import io.pql.engine.relational.Expr.Literal;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Compares values of any types that can be compared, rows among them. */
public final class Comparisons {
  private Comparisons() {}

  public static Expr compare(Kind kind, Expr left, Expr right) {
    List<Expr> lefts = CollectionFunctions.fields(left);
    List<Expr> rights = CollectionFunctions.fields(right);
    if (lefts.size() > 1 && rights.size() > 1) {
      return compareRows(kind, lefts, rights);
    }
    return new Expr.Form(
        kind,
        comparable(
            List.of(
                lefts.size() == 1 ? lefts.get(0) : left,
                rights.size() == 1 ? rights.get(0) : right)),
        BOOLEAN);
  }

  private static Expr compareRows(Kind kind, List<Expr> left, List<Expr> right) {
    if (left.size() != right.size()) {
      throw new Unsupported(
          "a row of " + left.size() + " values cannot be compared with one of " + right.size());
    }
    IntFunction<Expr> field = i -> compare(kind, left.get(i), right.get(i));
    if (kind == Kind.EQUAL || kind == Kind.NOT_DISTINCT || kind == Kind.NOT_EQUAL) {
      List<Expr> fields = IntStream.range(0, left.size()).mapToObj(field).toList();
      return kind == Kind.NOT_EQUAL ? Exprs.or(fields) : Exprs.and(fields);
    }
    // The first pair that is not equal decides.
    Expr result = field.apply(left.size() - 1);
    for (int i = left.size() - 2; i >= 0; i--) {
      result = Exprs.choice(compare(Kind.EQUAL, left.get(i), right.get(i)), result, field.apply(i));
    }
    return result;
  }

  public static Expr in(Expr wanted, List<Expr> values) {
    boolean isHashable =
        values.size() > 2
            && wanted.type() != COMPOSITE
            && values.stream().allMatch(Exprs::isConstant)
            && (wanted.type() != TIMESTAMP
                || values.stream()
                    .allMatch(value -> Casts.isReading(Casts.convert(value, TIMESTAMP))));
    return isHashable
        ? new Expr.Form(Kind.IN_LIST, comparable(Lists.concat(List.of(wanted), values)), BOOLEAN)
        : Exprs.or(Lists.map(values, value -> compare(Kind.EQUAL, wanted, value)));
  }

  /** The values in forms that have one order. Integers and floats have it as they are. */
  public static List<Expr> comparable(List<Expr> operands) {
    boolean isWhole =
        operands.stream().anyMatch(operand -> operand.type() == INTEGER)
            && operands.stream()
                .allMatch(operand -> operand.type() != DECIMAL || operand instanceof Literal);
    List<Expr> values = isWhole ? Lists.map(operands, Comparisons::primitive) : operands;
    ValueType common = values.stream().map(Expr::type).reduce(NULL, Comparisons::common);
    List<Expr> converted =
        Lists.map(
            values,
            value ->
                common == NUMBER && value.type() == INTEGER && !isSmallLiteral(value)
                    ? value
                    : Casts.convert(value, common));
    // A reading of the clock that occurs twice finds both of its instants.
    return common == TIMESTAMP && converted.stream().anyMatch(Casts::isReading)
        ? Lists.map(converted, Casts::readingOf)
        : converted;
  }

  /**
   * A constant as an integer or a float, if that compares with all integers as the constant does.
   */
  private static Expr primitive(Expr operand) {
    Object value = operand instanceof Literal literal ? literal.value() : null;
    if (value instanceof String text && Longs.tryParse(text) != null) {
      return Casts.convert(operand, INTEGER);
    } else if (value instanceof BigDecimal exact && exact.precision() <= 15 && exact.scale() >= 0) {
      return exact.stripTrailingZeros().scale() <= 0
          ? Exprs.integer(exact.longValue())
          : Casts.convert(operand, NUMBER);
    }
    return operand;
  }

  /** The type in which values of two types are compared. */
  public static ValueType common(ValueType a, ValueType b) {
    if (Casts.widens(a, b) || Casts.widens(b, a)) {
      return Casts.widens(a, b) ? b : a;
    }
    ValueType other = a == TEXT || (a == BOOLEAN && b != TEXT) ? b : a;
    if ((a == TEXT || b == TEXT) && other != COMPOSITE) {
      return other == INTEGER ? DECIMAL : other;
    } else if ((a == BOOLEAN || b == BOOLEAN) && other.isNumeric()) {
      return other;
    }
    throw new Unsupported(
        Casts.nameOf(a)
            + " cannot be compared with "
            + Casts.nameOf(b)
            + (a.isInterval() || b.isInterval()
                ? "; write an interval in days or less, as in INTERVAL '30 days'"
                : ""));
  }

  /** GREATEST or LEAST of values of one type; null if any is. */
  public static Expr extreme(List<Expr> values, boolean greatest) {
    FunctionEntry.Scalar function =
        Entries.scalar(
            greatest ? "greatest" : "least",
            List.of(ANY),
            SAME,
            (in, i, out) -> {
              Vector best = in[0];
              for (Vector value : in) {
                best =
                    Integer.signum(Values.compare(value, i, best, i)) == (greatest ? 1 : -1)
                        ? value
                        : best;
              }
              out.copy(i, best, i);
            });
    return new Expr.Call(function.with(FunctionEntry.Trait.VARIADIC), values, values.get(0).type());
  }

  private static boolean isSmallLiteral(Expr value) {
    return value instanceof Literal literal
        && literal.value() instanceof Long whole
        && whole == whole.intValue();
  }
}
