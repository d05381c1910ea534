package io.pql.engine.operator.stream;

import io.pql.engine.expr.Rows;
import org.jspecify.annotations.Nullable;

/** Holds just those clusters of a join's right input that a batch of its left has. */
final class ClusterWindow {
  /** What a move has done. */
  enum Move {
    NOTHING,
    CHANGED,
    /** The clusters do not fit the heap. All that are still of use are held or {@link #unread}. */
    OVERFLOWED
  }

  /** Roughly what indexing a row takes. */
  private static final int INDEX_BYTES = 16;

  private final RowOperator input;
  private final int column;
  private final RowBuffer held;
  private final Workspace.Account account;
  private final PickedRows part;
  private final int[] places = new int[Rows.BATCH];

  /** A batch of the input that has been read up to {@link #at}. */
  private @Nullable Batch current;

  private int at;
  private boolean started;
  private long last;

  ClusterWindow(
      RowOperator input,
      int column,
      RowBuffer held,
      Workspace.Account account,
      Workspace workspace) {
    this.input = input;
    this.column = column;
    this.held = held;
    this.account = account;
    this.part = new PickedRows(workspace.dictionaries);
  }

  void open() {
    held.clear();
    started = false;
    input.open();
  }

  /** Moves on to the first {@code count} of some clusters. */
  Move moveTo(long[] wanted, int count) {
    if (started && wanted[count - 1] == last) {
      return Move.NOTHING;
    } else if (!started) {
      current = input.next();
      at = 0;
      started = true;
    }
    int first = held.size();
    while (first > 0 && held.column(column).bits[first - 1] == wanted[0]) {
      first--;
    }
    held.keepFrom(first);
    last = wanted[count - 1];
    boolean isDense = last - wanted[0] >= 0 && last - wanted[0] < 2L * count;
    int next = 0;
    while (current != null) {
      long[] clusters = current.column(column).bits;
      int from = at;
      int taken = 0;
      // If the left lacks few clusters, taking those too is quicker than telling them apart.
      if (isDense && clusters[at] >= wanted[0]) {
        while (at < current.size() && clusters[at] <= last) {
          at++;
        }
        taken = at - from;
      }
      for (; at < current.size() && clusters[at] <= last; at++) {
        while (wanted[next] < clusters[at]) {
          next++;
        }
        places[taken] = at;
        taken += wanted[next] == clusters[at] ? 1 : 0;
      }
      if (taken == at - from) {
        held.add(current, from, taken);
      } else {
        held.add(current, places, taken);
      }
      if (account.mustSpill(held.bytes() + (long) held.size() * INDEX_BYTES)) {
        return Move.OVERFLOWED;
      } else if (at < current.size()) {
        break;
      }
      current = input.next();
      at = 0;
    }
    return Move.CHANGED;
  }

  /** The next rows that it has not looked at, or null at the end. */
  @Nullable Batch unread() {
    Batch rest = current;
    current = null;
    return rest == null || at == rest.size()
        ? input.next()
        : part.range(rest, at, rest.size() - at);
  }
}
