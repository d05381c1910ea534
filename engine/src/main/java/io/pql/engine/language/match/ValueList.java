package io.pql.engine.language.match;

import io.pql.engine.store.Dataset;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueIds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What one side of a comparison comes to for one event. Instances are reused. */
final class ValueList {
  private static final int HASH_ABOVE = 8;

  private final Dataset data;
  private Vector values;
  private int size;
  private @Nullable ValueIds index;

  /** Whether this is one value that is a list, rather than the values of some events. */
  boolean isList;

  ValueList(Dataset data) {
    this.data = data;
    this.values = data.newVector(2);
  }

  ValueList clear() {
    size = 0;
    index = null;
    isList = false;
    return this;
  }

  /** Adds a value, or the members of a list or container. Nulls are left out. */
  void add(Vector source, int i) {
    if (Kinds.isCollection(source.kinds[i])) {
      for (Attribute item : AttributeCodec.decode(source.view(i)).items()) {
        addBoxed(
            item.kind() == Kinds.UUID && item.value() instanceof String text
                ? UUID.fromString(text)
                : item.value());
      }
    } else if (!source.isNull(i)) {
      values = values.withCapacity(size + 1);
      values.copy(size++, source, i);
    }
  }

  /** Becomes one value of an event. */
  ValueList set(Vector source, int i) {
    clear().add(source, i);
    isList = Kinds.isCollection(source.kinds[i]);
    return this;
  }

  void addBoxed(@Nullable Object value) {
    values = values.withCapacity(size + 1);
    values.setBoxed(size, value);
    size += values.isNull(size) ? 0 : 1;
  }

  void removeDuplicates() {
    ValueIds seen = new ValueIds(data.dictionaries());
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (seen.idOf(values, i) == kept) {
        values.copy(kept++, values, i);
      }
    }
    size = kept;
    index = seen;
  }

  Vector values() {
    return values;
  }

  int size() {
    return size;
  }

  boolean isNull() {
    return size == 0 && !isList;
  }

  boolean overlaps(ValueList other) {
    if (size > other.size) {
      return other.overlaps(this);
    }
    for (int i = 0; i < size; i++) {
      if (other.contains(values, i)) {
        return true;
      }
    }
    return false;
  }

  private boolean contains(Vector source, int i) {
    if (size > HASH_ABOVE && index == null) {
      index = new ValueIds(data.dictionaries());
      for (int j = 0; j < size; j++) {
        index.idOf(values, j);
      }
    }
    if (index != null) {
      return index.contains(source, i);
    }
    for (int j = 0; j < size; j++) {
      if (Values.compare(values, j, source, i) == 0) {
        return true;
      }
    }
    return false;
  }

  boolean hasSameItems(ValueList other) {
    boolean same = size == other.size;
    for (int i = 0; same && i < size; i++) {
      same = Values.compare(values, i, other.values, i) == 0;
    }
    return same;
  }
}
