package io.pql.grammar;

/** Bounds on a statement that keep every later stage within its stack and heap. */
public final class StatementLimits {
  public static final int MAX_LENGTH = 1 << 20;
  public static final int MAX_TOKENS = 400_000;
  public static final int MAX_DEPTH = 250;
  public static final int MAX_SELECT_ITEMS = 50_000;

  private StatementLimits() {}

  /** Refuses a statement that is too long. */
  public static void checkLength(String text) {
    if (text.length() > MAX_LENGTH) {
      throw StatementException.limit(
          new Position(1, 1),
          "the statement has " + text.length() + " characters; the limit is " + MAX_LENGTH);
    }
  }

  /** The error for an expression that is nested beyond {@link #MAX_DEPTH}. */
  public static StatementException tooDeep(Position position) {
    return StatementException.limit(
        position, "the expression is nested too deeply; the limit is " + MAX_DEPTH + " levels");
  }
}
