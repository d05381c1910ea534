package io.pql.engine.sequence;

import io.pql.engine.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** One pass over some values, none of them null, which are made as they are asked for. */
public interface Sequence<T> {
  /** The next value; null at the end and ever after. */
  @Nullable T next();

  /**
   * Searches for the next value, but only until about a time of {@link System#nanoTime}. Tells
   * whether the search is over; one that cannot be paused says so at once, and leaves it to {@link
   * #next}.
   */
  default boolean prepare(long deadline) {
    return true;
  }

  /** Passes over at most so many values, and tells how many that were. */
  default long skip(long most) {
    long count = 0;
    while (count < most && next() != null) {
      count++;
    }
    return count;
  }

  /** Uses the sequence up. */
  default long count() {
    return skip(Long.MAX_VALUE);
  }

  static <T> Sequence<T> empty() {
    return () -> null;
  }

  /** Empty for null. */
  static <T> Sequence<T> of(@Nullable T value) {
    return new Sequence<>() {
      private @Nullable T left = value;

      @Override
      public @Nullable T next() {
        T next = left;
        left = null;
        return next;
      }
    };
  }

  /** The same sequence, as one of a wider type. */
  @SuppressWarnings("unchecked") // Nothing is ever put into a sequence.
  static <T> Sequence<T> widened(Sequence<? extends T> values) {
    return (Sequence<T>) values;
  }

  static <T> Sequence<T> ofAll(List<? extends T> values) {
    return range(0, values.size(), values::get);
  }

  /** The values at the indexes from {@code from} up to {@code to}. */
  static <T> Sequence<T> range(int from, int to, IntFunction<? extends T> values) {
    return new Sequence<>() {
      private int at = from;

      @Override
      public @Nullable T next() {
        return at < to ? values.apply(at++) : null;
      }

      @Override
      public long skip(long most) {
        int count = (int) Math.min(most, (long) to - at);
        at += count;
        return count;
      }
    };
  }

  /** Leaves out the values that become null. */
  default <R> Sequence<R> map(Function<? super T, @Nullable R> each) {
    return new Mapped<>(this, each);
  }

  default Sequence<T> filter(Predicate<? super T> test) {
    return map(value -> test.test(value) ? value : null);
  }

  default <R> Sequence<R> flatMap(Function<? super T, Sequence<R>> each) {
    Sequence<Sequence<R>> parts = map(each);
    return new Flattened<>() {
      @Override
      @Nullable Sequence<R> nextPart() {
        return parts.next();
      }

      @Override
      boolean preparePart(long deadline) {
        return parts.prepare(deadline);
      }
    };
  }

  default Sequence<T> then(Supplier<Sequence<T>> rest) {
    return Sequence.<Supplier<Sequence<T>>>ofAll(List.of(() -> this, rest)).flatMap(Supplier::get);
  }

  /** At most {@code count} values, after the first {@code from}. */
  default Sequence<T> slice(long from, long count) {
    Sequence<T> all = this;
    all.skip(from);
    return new Sequence<>() {
      private long left = count;

      @Override
      public @Nullable T next() {
        return left-- > 0 ? all.next() : null;
      }

      @Override
      public boolean prepare(long deadline) {
        return left <= 0 || all.prepare(deadline);
      }
    };
  }

  /** Lets a statement be stopped however long the sequence runs. */
  default Sequence<T> checking(Cancellation cancellation) {
    return filter(
        value -> {
          cancellation.check();
          return true;
        });
  }

  /** All values at once, each of which is paid for from a budget. */
  default List<T> toList(Budget budget, ToLongFunction<? super T> bytes) {
    List<T> all = new ArrayList<>();
    forEach(
        value -> {
          budget.spend(bytes.applyAsLong(value));
          all.add(value);
        });
    return all;
  }

  /** The texts of its values, with another between each two. */
  default String joined(String between) {
    Budget budget = new Budget("a text");
    StringBuilder text = new StringBuilder();
    T value = next();
    for (String before = ""; value != null; before = between, value = next()) {
      budget.append(budget.append(text, before), value.toString());
    }
    return text.toString();
  }

  default void forEach(Consumer<? super T> action) {
    for (T value = next(); value != null; value = next()) {
      action.accept(value);
    }
  }
}
