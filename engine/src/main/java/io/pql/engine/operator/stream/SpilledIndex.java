package io.pql.engine.operator.stream;

import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;

/** Rows on disk in the order of their keys, which a binary search finds. */
public final class SpilledIndex implements KeyedRows {
  private final JoinKeys keys;
  private final PagedRows rows;

  /** The keys of the first row of each page, so that a search reads just one. */
  private final RowBuffer fences;

  /** Takes all rows of a sorter whose first keys are {@code keys}, ascending with nulls last. */
  public SpilledIndex(Sorter sorted, int width, JoinKeys keys, Workspace workspace) {
    this.keys = keys;
    this.rows = new PagedRows(width, workspace);
    this.fences = new RowBuffer(keys.columns().length, workspace.dictionaries);
    Vector[] values = new Vector[fences.width()];
    for (Batch batch = sorted.next(); batch != null; batch = sorted.next()) {
      batch.columns(keys.columns(), values);
      int first = Math.floorMod(-rows.size(), PagedColumn.PAGE);
      for (int i = first; i < batch.size(); i += PagedColumn.PAGE) {
        fences.add(values, i, 1);
      }
      rows.add(batch, width);
    }
  }

  /** Of the rows that an open operator has left. */
  public static SpilledIndex of(RowOperator input, JoinKeys keys, Workspace workspace) {
    int[] columns = keys.columns();
    Sorter sorter =
        new Sorter(input.width(), columns, SortOrder.ascending(columns.length), workspace);
    for (Batch batch = input.next(); batch != null; batch = input.next()) {
      sorter.add(batch);
    }
    return new SpilledIndex(sorter, input.width(), keys, workspace);
  }

  @Override
  public void find(Vector[] wanted, int count, int[] from, int[] to) {
    for (int i = 0; i < count; i++) {
      boolean canMatch = true;
      for (int k = 0; k < wanted.length; k++) {
        canMatch &= !wanted[k].isNull(i) || keys.matchesNull()[k];
      }
      from[i] = canMatch ? before(wanted, i, false) : 0;
      to[i] = canMatch ? before(wanted, i, true) : 0;
    }
  }

  /** Whether a row has the keys at place {@code i}; null equals null. */
  public boolean has(Vector[] wanted, int i) {
    int row = before(wanted, i, false);
    return row < rows.size() && compareRow(row, wanted, i) == 0;
  }

  /** How many rows have keys less than those at place {@code i}, or equal if {@code inclusive}. */
  public int before(Vector[] wanted, int i, boolean inclusive) {
    int limit = inclusive ? 1 : 0;
    int pages = Search.first(0, fences.size(), page -> compareFence(page, wanted, i) >= limit);
    return Search.first(
        Math.max(0, pages - 1) * PagedColumn.PAGE,
        (int) Math.min(rows.size(), (long) pages * PagedColumn.PAGE),
        row -> compareRow(row, wanted, i) >= limit);
  }

  private int compareFence(int page, Vector[] wanted, int i) {
    int order = 0;
    for (int k = 0; k < wanted.length && order == 0; k++) {
      order = Values.compare(fences.column(k), page, wanted[k], i);
    }
    return order;
  }

  private int compareRow(int row, Vector[] wanted, int i) {
    int order = 0;
    for (int k = 0; k < wanted.length && order == 0; k++) {
      Vector page = rows.column(keys.columns()[k]).page(row);
      order = Values.compare(page, PagedColumn.place(row), wanted[k], i);
    }
    return order;
  }

  @Override
  public void resolve(int[] entries, int count) {
    // The rows are in the order of the entries.
  }

  @Override
  public Batch pick(int[] places, int count) {
    return rows.pick(places, count);
  }

  /** At most a batch of consecutive rows. Valid until the next are picked. */
  public Batch range(int first, int count) {
    return rows.range(first, count);
  }

  @Override
  public boolean isUnique() {
    return false;
  }

  public void close() {
    rows.close();
  }
}
