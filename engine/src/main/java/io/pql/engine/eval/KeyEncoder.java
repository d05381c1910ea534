package io.pql.engine.eval;

import io.pql.engine.Cancellation;
import io.pql.engine.analysis.Field;
import io.pql.engine.analysis.Term;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.CodeIds;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;

/** Gives the values of an attribute small numbers, equal where the values are: keys to group by. */
public final class KeyEncoder {
  private final FieldReader reader;
  private final Rows batch = new Rows();
  private final Vector values;
  private final CodeIds ids;

  /** Whether the dictionary's codes will do as they are. */
  private final boolean codesAreKeys;

  public KeyEncoder(Dataset data, Field field) {
    reader = new FieldReader(data, Term.Read.of(field));
    values = data.newVector(Rows.BATCH);
    ids = new CodeIds(data.dictionaries());
    Column only = field.logCount() == 1 ? field.column(0) : null;
    codesAreKeys =
        only != null && only.kinds() == Kinds.mask(Kinds.STRING) && only.dictionary().isDistinct();
  }

  /** The key of each of the first {@code count} rows. */
  public int[] encode(int[] rows, int count, Cancellation cancellation) {
    int[] keys = new int[count];
    for (int from = 0; from < count; from += Rows.BATCH) {
      cancellation.check();
      reader.read(batch.set(rows, from, count), values);
      for (int i = 0; i < batch.size(); i++) {
        keys[from + i] = keyOf(values, i);
      }
    }
    return keys;
  }

  /** The key of a value that was read from this encoder's attribute. */
  public int keyOf(Vector read, int i) {
    if (codesAreKeys) {
      return read.kinds[i] == Kinds.STRING ? (int) read.bits[i] + 1 : 0;
    }
    return ids.idOf(read, i);
  }
}
