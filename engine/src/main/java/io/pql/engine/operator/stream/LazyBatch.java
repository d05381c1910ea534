package io.pql.engine.operator.stream;

import io.pql.engine.expr.Rows;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A batch that fills a column when it is asked for, so that one nobody reads costs nothing. */
abstract class LazyBatch extends Batch {
  private final Dictionaries dictionaries;
  private @Nullable Vector[] vectors = {};
  private long[] filledIn = {};
  private long round = 1;

  LazyBatch(Dictionaries dictionaries) {
    this.dictionaries = dictionaries;
  }

  abstract void fill(int index, Vector out);

  /** Moves on to so many other rows. */
  final void advance(int rows) {
    size = rows;
    round++;
  }

  @Override
  public Vector column(int index) {
    if (index >= vectors.length) {
      vectors = Arrays.copyOf(vectors, 2 * index + 1);
      filledIn = Arrays.copyOf(filledIn, vectors.length);
    }
    Vector vector = vectors[index];
    if (vector == null || vector.capacity() < size) {
      // A wide table, or a subquery that sees a few rows at a time, needs no full vectors.
      vector = new Vector(Math.min(Rows.BATCH, 4 * size), dictionaries);
      vectors[index] = vector;
    }
    if (filledIn[index] != round) {
      fill(index, vector);
      filledIn[index] = round;
    }
    return vector;
  }
}
