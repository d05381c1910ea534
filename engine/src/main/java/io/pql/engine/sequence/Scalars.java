package io.pql.engine.sequence;

import io.pql.engine.EngineException;
import io.pql.grammar.Position;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The order and the equality of boxed numbers and texts. */
public final class Scalars {
  private Scalars() {}

  /** Exactly, also between an int and a float. */
  public static int compare(Number left, Number right) {
    double one = left.doubleValue();
    double other = right.doubleValue();
    if (one != other) {
      return one < other ? -1 : 1;
    }
    return Math.abs(one) < 0x1p53 || Double.isInfinite(one)
        ? 0
        : exact(left).compareTo(exact(right));
  }

  private static BigDecimal exact(Number number) {
    return number instanceof Long whole
        ? BigDecimal.valueOf(whole)
        : new BigDecimal(number.doubleValue());
  }

  /** By code point. */
  public static int compare(String one, String other) {
    for (int i = 0; i < Math.min(one.length(), other.length()); i++) {
      if (one.charAt(i) != other.charAt(i)) {
        return Integer.compare(one.codePointAt(i), other.codePointAt(i));
      }
    }
    return one.length() - other.length();
  }

  /** Whether the result of a comparison is one that an operator such as {@code <=} asks for. */
  public static boolean holds(String operator, int order) {
    return order == 0 ? operator.endsWith("=") : (order < 0) == operator.startsWith("<");
  }

  /** The int that a float equals, or else the float. */
  public static Object keyOf(Double number) {
    return number == Math.rint(number) && Math.abs(number) < 0x1p63
        ? (Object) number.longValue()
        : number;
  }

  /**
   * One of {@code + - * / %}. Two ints give an int, cut towards zero; what is not a number is null.
   */
  public static @Nullable Number compute(
      String operator, Number left, Number right, Position position) {
    if (left instanceof Long one && right instanceof Long other) {
      try {
        return switch (operator) {
          case "+" -> Math.addExact(one, other);
          case "-" -> Math.subtractExact(one, other);
          case "*" -> Math.multiplyExact(one, other);
          case "/" -> other == -1 ? Math.negateExact(one) : one / other;
          default -> one % other;
        };
      } catch (ArithmeticException e) {
        throw EngineException.at(
            EngineException.Kind.OUT_OF_RANGE,
            position,
            other == 0
                ? "an integer cannot be divided by zero"
                : one
                    + " "
                    + operator
                    + " "
                    + other
                    + " does not fit 64 bits; make one of them a float");
      }
    }
    double one = left.doubleValue();
    double other = right.doubleValue();
    double result =
        switch (operator) {
          case "+" -> one + other;
          case "-" -> one - other;
          case "*" -> one * other;
          case "/" -> one / other;
          default -> one % other;
        };
    return Double.isNaN(result) ? null : Double.valueOf(result);
  }
}
