package io.pql.engine.relational.run;

import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.ValueIds;
import io.pql.engine.value.Vector;

/** The values that IN looks among. */
final class ValueSet {
  private final ValueIds values;
  private boolean hasNull;

  ValueSet(Dictionaries dictionaries) {
    this.values = new ValueIds(dictionaries);
  }

  void add(Vector vector, int count) {
    for (int i = 0; i < count; i++) {
      if (vector.isNull(i)) {
        hasNull = true;
      } else {
        values.idOf(vector, i);
      }
    }
  }

  /** Replaces a value by whether it is among these. */
  void test(Vector vector, int i) {
    boolean isNull = vector.isNull(i);
    if (!isNull && values.contains(vector, i)) {
      vector.setBoolean(i, true);
    } else if (hasNull || (isNull && values.size() > 0)) {
      vector.setNull(i);
    } else {
      vector.setBoolean(i, false);
    }
  }

  void clear() {
    values.clear();
    hasNull = false;
  }

  long bytes() {
    return values.bytes();
  }
}
