package io.pql.engine.expr;

import io.pql.engine.Execution;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Position;

/**
 * How PQL and MATCH speak of types, which are masks of kinds, and which of them can be compared.
 */
public final class TypeRules {
  private TypeRules() {}

  /** Widens a mask to these languages' types, which do not tell ints from floats. */
  public static int types(int kinds) {
    return (kinds & Kinds.NUMBERS) == 0 ? kinds : kinds | Kinds.NUMBERS;
  }

  public static String describe(int kinds) {
    if (types(kinds) == Kinds.NUMBERS) {
      return "a number";
    }
    return switch (Integer.bitCount(kinds) == 1
        ? Integer.numberOfTrailingZeros(kinds)
        : Kinds.NULL) {
      case Kinds.STRING -> "a string";
      case Kinds.DATE -> "a datetime";
      case Kinds.BOOLEAN -> "a boolean";
      case Kinds.UUID -> "a uuid";
      default -> "a value of any type";
    };
  }

  public static void warn(Position position, String message, Execution execution) {
    execution.warn("line " + position.line() + ", column " + position.column() + ": " + message);
  }

  /** Warns of a comparison whose sides never have the same type. */
  public static void checkComparable(int left, int right, Position position, Execution execution) {
    if ((types(left) & types(right)) == 0) {
      boolean isDateAsText = (left | right) == (Kinds.mask(Kinds.DATE) | Kinds.mask(Kinds.STRING));
      warn(
          position,
          describe(left)
              + " and "
              + describe(right)
              + " are never equal and have no order"
              + (isDateAsText ? "; write a datetime as D2020-03-13T16:45" : ""),
          execution);
    }
  }
}
