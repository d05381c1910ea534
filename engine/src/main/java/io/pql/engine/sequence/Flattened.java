package io.pql.engine.sequence;

import org.jspecify.annotations.Nullable;

/** The values of some sequences, one sequence after the other. */
abstract class Flattened<T> implements Sequence<T> {
  private @Nullable Sequence<T> part = Sequence.empty();

  /** Null at the end, after which it is not called again. */
  abstract @Nullable Sequence<T> nextPart();

  @Override
  public final @Nullable T next() {
    for (; part != null; part = nextPart()) {
      T value = part.next();
      if (value != null) {
        return value;
      }
    }
    return null;
  }

  @Override
  public final long skip(long most) {
    long count = 0;
    for (; part != null; part = nextPart()) {
      count += part.skip(most - count);
      if (count == most) {
        break;
      }
    }
    return count;
  }
}
