package io.pql.engine.expr;

import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/** An expression of one string attribute, evaluated once for each entry of its dictionaries. */
final class PerEntry implements Evaluator {
  /** The results for null and for unknown stand first, at the index of their kind. */
  private static final int FIRST_ENTRY = Kinds.UNKNOWN + 1;

  /** Stands in for the attribute while the table is filled, and is the frame of that work. */
  static final class Entries implements Evaluator, Frame {
    private final Vector batch;
    private int size;

    Entries(Dataset data) {
      batch = data.newVector(Rows.BATCH);
    }

    @Override
    public void evaluate(Frame frame, Vector out) {
      out.copyRange(0, batch, size);
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public Rows rows(Variable variable) {
      throw new IllegalStateException("dictionary entries have no rows");
    }
  }

  private final FieldReader reader;
  private final Vector table;
  private final boolean hasText;

  /** By the number of a dictionary, where its results start in the table. */
  private int[] starts = {};

  /** {@code expression} reads {@code entries} wherever it would read the attribute. */
  PerEntry(Dataset data, Term.Read read, Evaluator expression, Entries entries, int resultKinds) {
    reader = new FieldReader(data, read);
    table = data.newVector(FIRST_ENTRY + (int) entryCount(read.field()));
    hasText = resultKinds >= Kinds.mask(Kinds.STRING);
    Vector results = data.newVector(Rows.BATCH);
    entries.batch.kinds[Kinds.NULL] = Kinds.NULL;
    entries.batch.kinds[Kinds.UNKNOWN] = Kinds.UNKNOWN;
    entries.size = FIRST_ENTRY;
    int filled = flush(expression, entries, results, 0);
    for (int log = 0; log < read.field().logCount(); log++) {
      Column column = read.field().column(log);
      if (column == null) {
        continue;
      }
      long base = data.dictionaries().baseOf(column.dictionary());
      int number = Dictionaries.number(base);
      starts = number < starts.length ? starts : Arrays.copyOf(starts, 2 * number + 1);
      starts[number] = filled;
      for (int code = 0; code < column.dictionary().size(); code++) {
        entries.batch.set(entries.size++, Kinds.STRING, base + code);
        if (entries.size == Rows.BATCH || code == column.dictionary().size() - 1) {
          filled = flush(expression, entries, results, filled);
        }
      }
    }
  }

  private int flush(Evaluator expression, Entries entries, Vector results, int filled) {
    int count = entries.size;
    expression.evaluate(entries, results);
    table.copyRange(filled, results, count);
    entries.size = 0;
    return filled + count;
  }

  static long entryCount(Field field) {
    long count = 0;
    for (int log = 0; log < field.logCount(); log++) {
      Column column = field.column(log);
      count += column == null ? 0 : column.dictionary().size();
    }
    return count;
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    reader.evaluate(frame, out);
    for (int i = 0, size = frame.size(); i < size; i++) {
      long handle = out.bits[i];
      int index =
          out.kinds[i] == Kinds.STRING
              ? starts[Dictionaries.number(handle)] + (int) handle
              : out.kinds[i];
      if (hasText) {
        out.copy(i, table, index);
      } else {
        out.set(i, table.kinds[index], table.bits[index]);
      }
    }
  }
}
