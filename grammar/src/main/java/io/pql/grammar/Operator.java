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

  public static Operator of(String symbol) {
    for (Operator operator : values()) {
      if (operator.symbol.equals(symbol)) {
        return operator;
      }
    }
    throw new IllegalArgumentException(symbol);
  }

  /** The comparison that says the same with its operands swapped. */
  public Operator mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
      case GREATER -> LESS;
      case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
      default -> this;
    };
  }

  public String symbol() {
    return symbol;
  }

  public Precedence precedence() {
    return precedence;
  }
}
