package io.pql.engine.relational;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** What plans need of lists, and the JDK lacks. */
public final class Lists {
  private Lists() {}

  public static <T> List<T> concat(Collection<? extends T> first, Collection<? extends T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return Collections.unmodifiableList(both);
  }

  public static <T, R> List<R> map(Collection<T> items, Function<? super T, R> function) {
    List<R> mapped = new ArrayList<>(items.size());
    for (T item : items) {
      mapped.add(function.apply(item));
    }
    return mapped;
  }

  /** Removes the items that pass a test, and returns them. */
  public static <T> List<T> take(List<T> items, Predicate<? super T> test) {
    List<T> taken = new ArrayList<>();
    items.removeIf(item -> test.test(item) && taken.add(item));
    return taken;
  }
}
