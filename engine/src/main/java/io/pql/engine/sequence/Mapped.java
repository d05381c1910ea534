package io.pql.engine.sequence;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a function makes of each value of a sequence, without the nulls. */
final class Mapped<T, R> implements Sequence<R> {
  private final Sequence<T> values;
  private final Function<? super T, @Nullable R> each;
  private @Nullable R prepared;

  Mapped(Sequence<T> values, Function<? super T, @Nullable R> each) {
    this.values = values;
    this.each = each;
  }

  @Override
  public @Nullable R next() {
    R mapped = prepared;
    prepared = null;
    while (mapped == null) {
      T value = values.next();
      if (value == null) {
        return null;
      }
      mapped = each.apply(value);
    }
    return mapped;
  }

  @Override
  public boolean prepare(long deadline) {
    for (int tries = 0; prepared == null; tries++) {
      if (Deadlines.isPast(deadline, tries) || !values.prepare(deadline)) {
        return false;
      }
      T value = values.next();
      if (value == null) {
        break;
      }
      prepared = each.apply(value);
    }
    return true;
  }
}
