package io.pql.engine.operator.stream;

import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.PartitionOperator;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;

/** Rows on the heap, which can be found by their keys. */
final class RowIndexByKey {
  final RowBuffer rows;

  /** The rows in the order of their keys; {@link #find} gives ranges of this. */
  int[] members = {};

  /** The range that was found last. */
  int from;

  int to;

  private final JoinKeys keys;
  private final Dictionaries dictionaries;
  private GroupOperator groups;
  private int[] starts = {};

  RowIndexByKey(int width, JoinKeys keys, Dictionaries dictionaries) {
    this.rows = new RowBuffer(width, dictionaries);
    this.keys = keys;
    this.dictionaries = dictionaries;
    this.groups = new GroupOperator(keys.columns().length, dictionaries);
  }

  /** Roughly the heap that the rows will take once they are indexed. */
  long bytes() {
    return rows.bytes() + (long) rows.size() * (2 + 4 * keys.columns().length) * Long.BYTES;
  }

  /** Must be called after rows have been added. */
  void index() {
    int[] ids = new int[rows.size()];
    int[] places = new int[rows.size()];
    for (int i = 0; i < places.length; i++) {
      places[i] = i;
    }
    groups.clear();
    groups.assign(
        rows.columns(keys.columns(), new Vector[keys.columns().length]), ids.length, ids, 0);
    PartitionOperator.Groups byKey =
        new PartitionOperator().partition(places, ids, new int[] {0, ids.length});
    starts = byKey.starts();
    members = byKey.members();
  }

  /**
   * Sets {@link #from} and {@link #to} to the rows with the keys that some vectors have at a place.
   */
  void find(Vector[] wanted, int i) {
    int group = members.length == 0 ? GroupOperator.ABSENT : groups.find(wanted, i);
    for (int k = 0; k < wanted.length; k++) {
      group = wanted[k].isNull(i) && !keys.matchesNull()[k] ? GroupOperator.ABSENT : group;
    }
    from = group == GroupOperator.ABSENT ? 0 : starts[group];
    to = group == GroupOperator.ABSENT ? 0 : starts[group + 1];
  }

  void release() {
    rows.release();
    groups = new GroupOperator(keys.columns().length, dictionaries);
    members = new int[0];
    starts = members;
  }
}
