package io.pql.engine.sequence;

import java.util.ArrayList;
import java.util.List;

/** Values that can be read any number of times. */
public interface Held<T> {
  Sequence<T> open();

  /** Values on the heap. */
  record Kept<T>(List<? extends T> values) implements Held<T> {
    @Override
    public Sequence<T> open() {
      return Sequence.ofAll(values);
    }
  }

  static <T> Held<T> of(List<? extends T> values) {
    return new Kept<>(values);
  }

  /**
   * Reads a source now and keeps its values or, if there are over {@code most}, keeps the source.
   * That must give the same values each time.
   */
  static <T> Held<T> upTo(int most, Held<T> source) {
    Sequence<T> values = source.open();

    List<T> kept = new ArrayList<>(1);
    values.slice(0, most + 1L).forEach(kept::add);
    return kept.size() > most ? source : of(kept);
  }
}
