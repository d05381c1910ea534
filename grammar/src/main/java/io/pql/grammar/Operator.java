package io.pql.grammar;

/** The operators that take two operands. */
public enum Operator {
  MULTIPLY("*", Precedence.PRODUCT),
  DIVIDE("/", Precedence.PRODUCT),
  ADD("+", Precedence.SUM),
  SUBTRACT("-", Precedence.SUM),
  LIKE("like", Precedence.MEMBERSHIP),
  MATCHES("matches", Precedence.MEMBERSHIP),
  EQUAL("=", Precedence.COMPARISON),
  NOT_EQUAL("!=", Precedence.COMPARISON),
  LESS("<", Precedence.COMPARISON),
  LESS_OR_EQUAL("<=", Precedence.COMPARISON),
  GREATER(">", Precedence.COMPARISON),
  GREATER_OR_EQUAL(">=", Precedence.COMPARISON),
  AND("and", Precedence.AND),
  OR("or", Precedence.OR);

  private final String symbol;
  private final Precedence precedence;

  Operator(String symbol, Precedence precedence) {
    this.symbol = symbol;
    this.precedence = precedence;
  }

  static Operator of(String symbol) {
    for (Operator operator : values()) {
      if (operator.symbol.equals(symbol)) {
        return operator;
      }
    }
    throw new IllegalArgumentException(symbol);
  }

  public String symbol() {
    return symbol;
  }

  public Precedence precedence() {
    return precedence;
  }
}
