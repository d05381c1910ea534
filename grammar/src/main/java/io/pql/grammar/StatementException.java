package io.pql.grammar;

/** A statement that cannot be run as written. */
public final class StatementException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int EXCERPT_MARGIN = 60;

  /** What kind of fault the statement has. */
  public enum Reason {
    SYNTAX,
    MEANING,
    UNSUPPORTED,
    LIMIT
  }

  private final Reason reason;
  private final transient Position position;

  private StatementException(Reason reason, Position position, String message) {
    super(message);
    this.reason = reason;
    this.position = position;
  }

  public static StatementException syntax(Position position, String message) {
    return new StatementException(Reason.SYNTAX, position, message);
  }

  public static StatementException meaning(Position position, String message) {
    return new StatementException(Reason.MEANING, position, message);
  }

  /** For a part of a language that is left out on purpose. */
  public static StatementException unsupported(Position position, String message) {
    return new StatementException(Reason.UNSUPPORTED, position, message);
  }

  public static StatementException limit(Position position, String message) {
    return new StatementException(Reason.LIMIT, position, message);
  }

  public Reason reason() {
    return reason;
  }

  public Position position() {
    return position;
  }

  /** The message with its place, the line of {@code statement} it is about, and a caret. */
  public String describe(String statement) {
    String[] lines = statement.split("\n", -1);
    int[] line =
        lines[Math.min(position.line(), lines.length) - 1].stripTrailing().codePoints().toArray();
    int caret = Math.min(position.column() - 1, line.length);
    int from = Math.max(0, caret - EXCERPT_MARGIN);
    int to = Math.min(line.length, caret + EXCERPT_MARGIN);
    StringBuilder excerpt = new StringBuilder(from > 0 ? "..." : "");
    String indent = " ".repeat(excerpt.length() + caret - from);
    for (int i = from; i < to; i++) {
      excerpt.appendCodePoint(Character.isISOControl(line[i]) ? ' ' : line[i]);
    }
    excerpt.append(to < line.length ? "..." : "");
    return "line "
        + position.line()
        + ", column "
        + position.column()
        + ": "
        + getMessage()
        + "\n  "
        + excerpt
        + "\n  "
        + indent
        + "^";
  }
}
