package io.pql.engine.expr;

import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An array, a row or a map, as one value of a vector. Immutable. */
public final class Composite implements Comparable<Composite>, Vector.Sized {
  private final Vector items;
  private final List<ValueType> types;
  private final boolean isMap;

  /**
   * Takes over a vector that is full.
   *
   * @param types those of the items, repeated as often as needed
   * @param isMap whether the items are keys and values in turn
   */
  public Composite(Vector items, List<ValueType> types, boolean isMap) {
    this.items = items;
    this.types = types;
    this.isMap = isMap;
  }

  /** An array of the values at the first {@code count} of some places. */
  public static Composite of(Vector values, int[] places, int count, ValueType type) {
    Vector items = new Vector(count, values.dictionaries());
    items.gather(0, values, places, 0, count);
    return new Composite(items, List.of(type), false);
  }

  public Vector items() {
    return items;
  }

  public int size() {
    return items.capacity();
  }

  public List<ValueType> types() {
    return types;
  }

  public ValueType type(int item) {
    return types.get(item % types.size());
  }

  public boolean isMap() {
    return isMap;
  }

  @Override
  public int compareTo(Composite other) {
    for (int i = 0; i < Math.min(size(), other.size()); i++) {
      int order = Values.compare(items, i, other.items, i);
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(size(), other.size());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Composite composite && compareTo(composite) == 0;
  }

  @Override
  public int hashCode() {
    int hash = 1;
    for (int i = 0; i < size(); i++) {
      hash = 31 * hash + Values.hash(items, i);
    }
    return hash;
  }

  @Override
  public int heapBytes() {
    long bytes = 12L * Long.BYTES + items.bytes();
    for (int i = 0; items.hasObjects() && i < size(); i++) {
      bytes += items.heapBytes(i);
    }
    return (int) Math.min(bytes, Integer.MAX_VALUE);
  }
}
