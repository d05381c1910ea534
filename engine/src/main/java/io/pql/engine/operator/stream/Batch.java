package io.pql.engine.operator.stream;

import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Variable;
import io.pql.engine.value.Vector;

/** Some rows as columns. One that an operator gives has at most {@link Rows#BATCH}. */
public abstract class Batch implements Frame {
  int size;

  /** A vector that the caller must not change. It may be filled only when it is first asked for. */
  public abstract Vector column(int index);

  @Override
  public final int size() {
    return size;
  }

  @Override
  public final Rows rows(Variable variable) {
    throw new IllegalStateException("a batch has no rows of the store");
  }

  /** Puts some of the columns into an array, and returns that. */
  public final Vector[] columns(int[] indexes, Vector[] into) {
    for (int i = 0; i < indexes.length; i++) {
      into[i] = column(indexes[i]);
    }
    return into;
  }

  /** One row of no columns, at which to evaluate what reads none. */
  public static Batch oneRow() {
    Batch row =
        new Batch() {
          @Override
          public Vector column(int index) {
            throw new IndexOutOfBoundsException(index);
          }
        };
    row.size = 1;
    return row;
  }
}
