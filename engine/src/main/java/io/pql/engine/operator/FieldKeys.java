package io.pql.engine.operator;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.value.Vector;
import org.jspecify.annotations.Nullable;

/** Groups rows of the store by one attribute. */
public final class FieldKeys {
  private final FieldReader reader;
  private final Rows batch = new Rows();
  private final Vector[] values;
  private final GroupOperator groups;
  private final Cancellation cancellation;

  public FieldKeys(Field field, Worker worker) {
    reader = new FieldReader(worker.data(), Term.Read.of(field));
    values = new Vector[] {worker.data().newVector(Rows.BATCH)};
    groups = new GroupOperator(1, worker.data().dictionaries());
    cancellation = worker.cancellation();
  }

  /**
   * For each of the first {@code count} rows a small number, which is equal where the values are.
   */
  public int[] of(int[] rows, int count) {
    return of(rows, count, new int[count]);
  }

  /** The same into {@code keys}, which it returns. */
  int[] of(int[] rows, int count, int[] keys) {
    for (int from = 0; from < count; from += Rows.BATCH) {
      assign(batch.set(rows, from, count), keys, from);
    }
    return keys;
  }

  /** The same for one batch, into {@code keys} from {@code at} on. */
  public void assign(Rows rows, int[] keys, int at) {
    cancellation.check();
    reader.read(rows, values[0]);
    groups.assign(values, rows.size(), keys, at);
  }

  /** The text that a key stands for, or null. The attribute must hold nothing else. */
  public @Nullable String text(int key) {
    groups.key(0, key, values[0], 0);
    return values[0].isNull(0) ? null : values[0].text(0);
  }

  /** Adds the keys of another worker, and returns the number that each has here. */
  int[] merge(FieldKeys other) {
    return groups.merge(other.groups);
  }
}
