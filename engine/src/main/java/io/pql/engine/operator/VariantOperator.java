package io.pql.engine.operator;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Slots;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Layout;
import io.pql.engine.store.Split;
import io.pql.engine.value.IntList;
import io.pql.engine.value.SequenceIds;
import java.util.IdentityHashMap;

/**
 * Gives each sequence of an attribute's values a small number, which is equal where the sequences
 * are. The numbers of one call mean nothing in another.
 */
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

  /** List {@code i} has the rows from {@code starts[first + i]} up to the next entry. */
  private static class Ranges implements Lists {
    final int[] starts;
    final int first;

    Ranges(int[] starts, int first) {
      this.starts = starts;
      this.first = first;
    }

    int start(int list) {
      return starts[first + list];
    }

    int windowEnd(int from, int to, int rows) {
      return start(to) - start(from) <= rows
          ? to
          : Math.max(from + 1, Dataset.owner(starts, start(from) + rows, first + from) - first);
    }

    @Override
    public void add(int from, int to, int rows, IntList listed, IntList ends) {
      int end = windowEnd(from, to, rows);
      for (int list = from; list < end; list++) {
        ends.add(start(list + 1) - start(from));
      }
      listed.addRange(start(from), start(end));
    }
  }

  /** Ranges within one log, whose stored codes are compared in place of its values. */
  private static final class CodedRanges extends Ranges {
    final Layout.Blocks codes;
    final int firstRowOfLog;

    CodedRanges(int[] starts, int first, Layout.Blocks codes, int firstRowOfLog) {
      super(starts, first);
      this.codes = codes;
      this.firstRowOfLog = firstRowOfLog;
    }
  }

  private final Field field;
  private final Worker worker;
  private final FieldKeys keys;
  private final SequenceIds sequences = new SequenceIds();
  private final IntList rows = new IntList();
  private final IntList starts = new IntList();
  private int[] rowKeys = {};

  public VariantOperator(Field field, Worker worker) {
    this.field = field;
    this.worker = worker;
    keys = new FieldKeys(field, worker);
  }

  /** The variant of each of so many lists, which only the calling thread may ask for. */
  public int[] of(Lists lists, int count) {
    int[] variants = new int[count];
    assign(lists, 0, count, variants);
    return variants;
  }

  /**
   * The same on all threads, for the children of consecutive parents: list {@code i} has the rows
   * from {@code childStarts[first + i]} up to the next entry.
   */
  public int[] ofRanges(int[] childStarts, int first, int count) {
    int from = childStarts[first];
    int to = childStarts[first + count];
    if (from == to) {
      return new int[count];
    }
    int[] firstRows = worker.data().firstRows(field.scope());
    int log = Dataset.owner(firstRows, from, 0);
    Column column = to <= firstRows[log + 1] ? field.column(log) : null;
    Layout.Blocks codes = column == null ? null : column.codes(firstRows[log + 1] - firstRows[log]);
    return ofAll(
        codes == null
            ? new Ranges(childStarts, first)
            : new CodedRanges(childStarts, first, codes, firstRows[log]),
        count,
        to - from);
  }

  /** The same on all threads, for any lists that have about so many rows in all. */
  public int[] ofAll(Lists lists, int count, long rowCount) {
    int parts = Math.min(count, Split.partsOf(rowCount));
    if (parts < 2 || worker.threads().count() == 1) {
      return of(lists, count);
    }
    int[] variants = new int[count];
    int[] bounds = new int[parts + 1];
    for (int part = 0; part <= parts; part++) {
      bounds[part] = (int) ((long) count * part / parts);
    }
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
              own.assign(lists, bounds[part], bounds[part + 1], variants);
              numberedBy[part] = own;
            });
    IdentityHashMap<VariantOperator, int[]> translations = new IdentityHashMap<>();
    for (int part = 0; part < parts; part++) {
      VariantOperator other = numberedBy[part];
      if (!other.equals(this)) {
        int[] ours = translations.get(other);
        if (ours == null) {
          ours = adopt(other, lists instanceof CodedRanges);
          translations.put(other, ours);
        }
        for (int list = bounds[part]; list < bounds[part + 1]; list++) {
          variants[list] = ours[variants[list]];
        }
      }
    }
    return variants;
  }

  /** The number here of each variant of another operator. Codes are the same for both. */
  private int[] adopt(VariantOperator other, boolean areCodes) {
    int[] ourKeys = keys.merge(other.keys);
    int[] ours = new int[other.sequences.size()];
    for (int variant = 0; variant < ours.length; variant++) {
      int[] items = other.sequences.items(variant);
      for (int i = 0; !areCodes && i < items.length; i++) {
        items[i] = ourKeys[items[i]];
      }
      ours[variant] = sequences.idOf(items, 0, items.length);
    }
    return ours;
  }

  private void assign(Lists lists, int from, int to, int[] variants) {
    for (int list = from; list < to; ) {
      list =
          lists instanceof CodedRanges coded
              ? assignByCodes(coded, list, to, variants)
              : assignByValues(lists, list, to, variants);
    }
  }

  /** Numbers a window of the lists from {@code from} on, and returns the first that is left. */
  private int assignByValues(Lists lists, int from, int to, int[] variants) {
    rows.truncate(0);
    starts.truncate(0);
    starts.add(0);
    lists.add(from, to, WINDOW, rows, starts);
    int count = starts.size() - 1;
    rowKeys = keys.of(rows.array(), rows.size(), Slots.reserve(rowKeys, rows.size()));
    sequences.idsOf(rowKeys, starts.array(), 0, count, variants, from);
    return from + count;
  }

  private int assignByCodes(CodedRanges lists, int from, int to, int[] variants) {
    worker.cancellation().check();
    int end = lists.windowEnd(from, to, WINDOW);
    int rowCount = lists.start(end) - lists.start(from);
    rowKeys = Slots.reserve(rowKeys, rowCount);
    lists.codes.readCodes(lists.start(from) - lists.firstRowOfLog, rowCount, rowKeys);
    sequences.idsOf(rowKeys, lists.starts, lists.first + from, end - from, variants, from);
    return end;
  }
}
