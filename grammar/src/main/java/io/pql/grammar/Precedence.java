package io.pql.grammar;

/** How tightly a form of expression binds, the tightest first. */
public enum Precedence {
  OPERAND,
  PRODUCT,
  SUM,
  MEMBERSHIP,
  COMPARISON,
  NULL_TEST,
  NOT,
  AND,
  OR;

  /** Whether {@code operand} may stand on the left of this level without parentheses. */
  public boolean takesOnLeft(Precedence operand) {
    return takesOnRight(operand) || (operand == this && (this == PRODUCT || this == SUM));
  }

  /** Whether {@code operand} may stand on the right of this level without parentheses. */
  public boolean takesOnRight(Precedence operand) {
    return operand.compareTo(this) < 0;
  }
}
