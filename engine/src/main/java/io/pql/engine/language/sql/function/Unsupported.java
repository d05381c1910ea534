package io.pql.engine.language.sql.function;

/** An expression that has no meaning. Whoever catches it knows where in the statement it stands. */
public final class Unsupported extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unsupported(String message) {
    super(message);
  }
}
