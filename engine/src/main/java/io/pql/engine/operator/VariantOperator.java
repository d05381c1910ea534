package io.pql.engine.operator;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Slots;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Split;
import io.pql.engine.value.IntList;
import io.pql.engine.value.SequenceIds;
import java.util.IdentityHashMap;

/** Numbers the distinct sequences of an attribute's values from 0. */
public final class VariantOperator {
  /** About how many rows are looked at at a time. */
  private static final int WINDOW = 8192;

  /** Some lists of rows, numbered from 0. */
  public interface Lists {
    /**
     * Adds the rows of the lists from {@code from} on, and where each ends, until there are about
     * so many rows or it has reached {@code to}. Adds at least one list.
     */
    void add(int from, int to, int rows, IntList listed, IntList ends);
  }

  private final Field field;
  private final Worker worker;
  private final FieldKeys keys;
  private final SequenceIds sequences = new SequenceIds();
  private final IntList rows = new IntList();
  private final IntList ends = new IntList();
  private int[] rowKeys = {};

  public VariantOperator(Field field, Worker worker) {
    this.field = field;
    this.worker = worker;
    keys = new FieldKeys(field, worker);
  }

  /** The lists that are the children of consecutive parents, from {@code first} on. */
  public static Lists ranges(int[] starts, int first) {
    return (from, to, wanted, listed, ends) -> {
      int base = starts[first + from];
      int list = from;
      do {
        ends.add(starts[first + ++list] - base);
      } while (list < to && starts[first + list] - base < wanted);
      listed.addRange(base, starts[first + list]);
    };
  }

  /** The variant of each of so many lists, which only the calling thread may ask for. */
  public int[] of(Lists lists, int count) {
    int[] variants = new int[count];
    assign(lists, 0, count, variants);
    return variants;
  }

  /** The same on all threads, for lists that have about so many rows in all. */
  public int[] ofAll(Lists lists, int count, long rowCount) {
    int parts = Math.min(count, Split.partsOf(rowCount));
    if (parts < 2 || worker.threads().count() == 1) {
      return of(lists, count);
    }
    int[] variants = new int[count];
    Thread caller = Thread.currentThread();
    VariantOperator[] numberedBy = new VariantOperator[parts];
    worker
        .threads()
        .run(
            parts,
            () ->
                Thread.currentThread().equals(caller)
                    ? this
                    : new VariantOperator(field, worker.another()),
            (own, part) -> {
              int from = (int) ((long) count * part / parts);
              own.assign(lists, from, (int) ((long) count * (part + 1) / parts), variants);
              numberedBy[part] = own;
            });
    IdentityHashMap<VariantOperator, int[]> translations = new IdentityHashMap<>();
    for (int part = 0; part < parts; part++) {
      if (!numberedBy[part].equals(this)) {
        int[] ours = translations.computeIfAbsent(numberedBy[part], this::adopt);
        for (int list = (int) ((long) count * part / parts),
                end = (int) ((long) count * (part + 1) / parts);
            list < end;
            list++) {
          variants[list] = ours[variants[list]];
        }
      }
    }
    return variants;
  }

  /** The number here of each variant of another operator. */
  private int[] adopt(VariantOperator other) {
    int[] ourKeys = keys.merge(other.keys);
    int[] ours = new int[other.sequences.size()];
    for (int variant = 0; variant < ours.length; variant++) {
      int[] items = other.sequences.items(variant);
      for (int i = 0; i < items.length; i++) {
        items[i] = ourKeys[items[i]];
      }
      ours[variant] = sequences.idOf(items, 0, items.length);
    }
    return ours;
  }

  private void assign(Lists lists, int from, int to, int[] variants) {
    for (int list = from; list < to; list += ends.size()) {
      rows.truncate(0);
      ends.truncate(0);
      lists.add(list, to, WINDOW, rows, ends);
      rowKeys = Slots.reserve(rowKeys, rows.size());
      sequences.idsOf(keys.of(rows.array(), rows.size(), rowKeys), ends, variants, list);
    }
  }
}
