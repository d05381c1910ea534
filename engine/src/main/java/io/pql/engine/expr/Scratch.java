package io.pql.engine.expr;

import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Vectors for intermediate values, so that memory follows an expression's depth and not its size.
 */
public final class Scratch {
  private final Dictionaries dictionaries;
  private final Deque<Vector> free = new ArrayDeque<>();

  public Scratch(Dictionaries dictionaries) {
    this.dictionaries = dictionaries;
  }

  /** The values of {@code operand}, in a vector that the caller must {@link #release}. */
  public Vector evaluate(Evaluator operand, Frame frame) {
    Vector vector = free.isEmpty() ? new Vector(Rows.BATCH, dictionaries) : free.pop();
    operand.evaluate(frame, vector);
    return vector;
  }

  /** A vector that is the caller's to keep. */
  public Vector newVector(int capacity) {
    return new Vector(capacity, dictionaries);
  }

  public void release(Vector vector) {
    free.push(vector);
  }
}
