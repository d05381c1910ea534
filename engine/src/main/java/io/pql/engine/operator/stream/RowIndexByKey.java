package io.pql.engine.operator.stream;

import io.pql.engine.expr.Slots;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.PartitionOperator;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/** Rows on the heap, which can be found by their keys. */
final class RowIndexByKey implements KeyedRows {
  /** Keys that lie further apart than this are hashed. */
  private static final int WIDEST_SPAN = 1 << 16;

  final RowBuffer rows;

  private final JoinKeys keys;
  private final boolean isSorted;
  private final Dictionaries dictionaries;
  private final PickedRows picked;
  private GroupOperator groups;

  /** The row of each entry. */
  private int[] members = {};

  /** Group {@code g} has the members from entry g up to entry g + 1. */
  private int[] starts = {};

  /** If not zero, there are so many groups, and each is its key less {@link #least}. */
  private int span;

  private long least;
  private boolean isUnique;

  /** {@code isSorted} tells that there is one key, an integer by which the rows are in order. */
  RowIndexByKey(int width, JoinKeys keys, boolean isSorted, Dictionaries dictionaries) {
    this.rows = new RowBuffer(width, dictionaries);
    this.keys = keys;
    this.isSorted = isSorted;
    this.dictionaries = dictionaries;
    this.picked = new PickedRows(dictionaries);
    this.groups = new GroupOperator(keys.columns().length, dictionaries);
  }

  /** Roughly the heap that the rows will take once they are indexed. */
  long bytes() {
    return rows.bytes() + (long) rows.size() * (2 + 4 * keys.columns().length) * Long.BYTES;
  }

  /** Must be called after rows have been added. */
  void index() {
    int size = rows.size();
    members = Slots.reserve(members, size);
    for (int i = 0; i < size; i++) {
      members[i] = i;
    }
    span = 0;
    if (isSorted && size > 0 && indexSorted(rows.column(keys.columns()[0]).bits, size)) {
      return;
    }
    int[] ids = new int[size];
    groups.clear();
    groups.assign(rows.columns(keys.columns(), new Vector[keys.columns().length]), size, ids, 0);
    PartitionOperator.Groups byKey =
        new PartitionOperator().partition(members, ids, new int[] {0, size});
    starts = byKey.starts();
    members = byKey.members();
  }

  private boolean indexSorted(long[] sorted, int size) {
    least = sorted[0];
    if (sorted[size - 1] - least >= WIDEST_SPAN) {
      return false;
    }
    span = (int) (sorted[size - 1] - least) + 1;
    starts = Slots.reserve(starts, span + 1);
    Arrays.fill(starts, 0, span + 1, 0);
    int[] bounds = starts;
    long first = least;
    for (int i = 0; i < size; i++) {
      bounds[(int) (sorted[i] - first) + 1]++;
    }
    int largest = 0;
    for (int group = 1, total = 0; group <= span; group++) {
      largest |= bounds[group];
      total += bounds[group];
      bounds[group] = total;
    }
    isUnique = largest == 1;
    return true;
  }

  @Override
  public boolean isUnique() {
    return span > 0 && isUnique;
  }

  @Override
  public void resolve(int[] entries, int count) {
    int[] places = members;
    for (int i = 0; i < count; i++) {
      entries[i] = places[entries[i]];
    }
  }

  @Override
  public Batch pick(int[] places, int count) {
    return picked.pick(rows, places, 0, count);
  }

  @Override
  public void find(Vector[] wanted, int count, int[] from, int[] to) {
    if (span > 0) {
      findSorted(wanted[0].bits, count, from, to);
      return;
    }
    for (int i = 0; i < count; i++) {
      int group = rows.size() == 0 ? GroupOperator.ABSENT : groups.find(wanted, i);
      for (int k = 0; k < wanted.length; k++) {
        group = wanted[k].isNull(i) && !keys.matchesNull()[k] ? GroupOperator.ABSENT : group;
      }
      from[i] = group == GroupOperator.ABSENT ? 0 : starts[group];
      to[i] = group == GroupOperator.ABSENT ? 0 : starts[group + 1];
    }
  }

  private void findSorted(long[] wanted, int count, int[] from, int[] to) {
    int[] bounds = starts;
    long first = least;
    int groupCount = span;
    for (int i = 0; i < count; i++) {
      long group = wanted[i] - first;
      boolean isKnown = group >= 0 && group < groupCount;
      int start = isKnown ? bounds[(int) group] : 0;
      int end = isKnown ? bounds[(int) group + 1] : 0;
      from[i] = start;
      to[i] = end;
    }
  }

  void release() {
    rows.release();
    groups = new GroupOperator(keys.columns().length, dictionaries);
    members = new int[0];
    starts = members;
    span = 0;
  }
}
