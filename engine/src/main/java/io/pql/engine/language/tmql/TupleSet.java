package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Component;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.Scope;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;

/** A set of values or tuples. A large one has a bit for each component. */
final class TupleSet {
  private static final int MOST_BOXED = 1 << 10;

  private final Budget budget = new Budget("a set");
  private final Map<Object, Object> boxed = new LinkedHashMap<>(4);
  private BitSet @Nullable [] components;
  private int size;

  static TupleSet of(Sequence<?> values) {
    TupleSet set = new TupleSet();
    values.forEach(set::add);
    return set;
  }

  /** The first of equal values. */
  static <T> Sequence<T> distinct(Sequence<T> values) {
    return values.filter(new TupleSet()::add);
  }

  /** Tells whether it is new. */
  boolean add(Object value) {
    Object key = Atoms.keyOf(value);
    if (hasKey(key)) {
      return false;
    } else if (++size > MOST_BOXED && value instanceof Component component) {
      components =
          components == null ? new BitSet[] {new BitSet(), new BitSet(), new BitSet()} : components;
      components[component.scope().depth()].set(component.row());
    } else {
      budget.spend(64 + Atoms.bytesOf(value));
      boxed.put(key, value);
    }
    return true;
  }

  boolean contains(Object value) {
    return hasKey(Atoms.keyOf(value));
  }

  private boolean hasKey(Object key) {
    return boxed.containsKey(key)
        || (components != null
            && key instanceof Component component
            && components[component.scope().depth()].get(component.row()));
  }

  int size() {
    return size;
  }

  Sequence<Object> values() {
    Iterator<Object> each = boxed.values().iterator();
    Sequence<Object> first = () -> each.hasNext() ? each.next() : null;
    BitSet[] bits = components;
    return bits == null
        ? first
        : first.then(
            () ->
                Sequence.<Scope>ofAll(List.of(Scope.values()))
                    .flatMap(
                        scope -> {
                          PrimitiveIterator.OfInt rows = bits[scope.depth()].stream().iterator();
                          return () -> rows.hasNext() ? new Component(scope, rows.nextInt()) : null;
                        }));
  }
}
