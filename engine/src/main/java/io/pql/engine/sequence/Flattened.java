package io.pql.engine.sequence;

import org.jspecify.annotations.Nullable;

/** The values of some sequences, one sequence after the other. */
abstract class Flattened<T> implements Sequence<T> {
  private @Nullable Sequence<T> part = Sequence.empty();
  private @Nullable T prepared;

  /** Null at the end, after which it is not called again. */
  abstract @Nullable Sequence<T> nextPart();

  /** As {@link #prepare}, for the next part. */
  abstract boolean preparePart(long deadline);

  @Override
  public final boolean prepare(long deadline) {
    for (int tries = 0; prepared == null && part != null; tries++) {
      if (Deadlines.isPast(deadline, tries) || !part.prepare(deadline)) {
        return false;
      }
      prepared = part.next();
      if (prepared == null) {
        if (!preparePart(deadline)) {
          return false;
        }
        part = nextPart();
      }
    }
    return true;
  }

  @Override
  public final @Nullable T next() {
    if (prepared != null) {
      T value = prepared;
      prepared = null;
      return value;
    }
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
    long count = prepared != null && most > 0 && next() != null ? 1 : 0;
    for (; part != null; part = nextPart()) {
      count += part.skip(most - count);
      if (count == most) {
        break;
      }
    }
    return count;
  }
}
