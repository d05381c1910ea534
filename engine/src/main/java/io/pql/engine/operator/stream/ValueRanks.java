package io.pql.engine.operator.stream;

import io.pql.engine.operator.SortOrder;
import java.util.List;
import java.util.function.IntPredicate;

/** Numbers the distinct values of a window's rows in their order, and knows where each occurs. */
final class ValueRanks {
  /** The rank of a row that does not count. */
  static final int NONE = -1;

  /** One more than the rank at each position. */
  private final PagedInts ranks;

  /** The positions that count, rank after rank; those of a rank start at its entry of starts. */
  private final PagedInts positions;

  private final PagedInts starts;
  private int size;
  private int listed;
  private boolean isNew;

  ValueRanks(WindowRows rows, int[] columns, List<SortOrder> orders, IntPredicate counts) {
    ranks = rows.newInts(rows.size());
    positions = rows.newInts(rows.size());
    starts = rows.newInts(rows.size() + 1);
    rows.sortBy(
        columns,
        orders,
        marked -> {
          int position = marked < 0 ? ~marked : marked;
          isNew |= marked < 0;
          if (counts.test(position)) {
            list(position);
          }
        });
    starts.set(size, listed);
  }

  private void list(int position) {
    if (isNew) {
      starts.set(size++, listed);
      isNew = false;
    }
    positions.set(listed++, position);
    ranks.set(position, size);
  }

  /** How many distinct values there are. */
  int size() {
    return size;
  }

  int at(int position) {
    return ranks.get(position) - 1;
  }

  /** The first position from {@code from} on that has a rank, or {@link Integer#MAX_VALUE}. */
  int next(int rank, int from) {
    int end = starts.get(rank + 1);
    int entry = Search.first(starts.get(rank), end, at -> positions.get(at) >= from);
    return entry < end ? positions.get(entry) : Integer.MAX_VALUE;
  }

  /** The first position of all that has a rank. */
  int first(int rank) {
    return positions.get(starts.get(rank));
  }
}
