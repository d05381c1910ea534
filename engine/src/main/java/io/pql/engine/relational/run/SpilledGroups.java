package io.pql.engine.relational.run;

import io.pql.engine.expr.Rows;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.JoinKeys;
import io.pql.engine.operator.stream.RowBuffer;
import io.pql.engine.operator.stream.Sorter;
import io.pql.engine.operator.stream.SpilledIndex;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a {@link CollectingAccumulator} on disk, each with its group after it. A tally reads
 * them there; a list comes back to the heap, where its value must fit anyway.
 */
final class SpilledGroups {
  private final Ordered.Collecting code;
  private final int width;
  private final Workspace workspace;
  private final Sorter sorter;
  private final RowBuffer part;
  private final Vector[] wanted;
  private @Nullable SpilledIndex sorted;

  /** The rows of a group, which have so many columns, are ordered by some of them. */
  SpilledGroups(
      Ordered.Collecting code, int width, int[] keys, List<SortOrder> orders, Workspace workspace) {
    this.code = code;
    this.width = width;
    this.workspace = workspace;
    this.sorter =
        new Sorter(
            width + 1,
            IntStream.concat(IntStream.of(width), IntStream.of(keys)).toArray(),
            Lists.concat(SortOrder.ascending(1), orders),
            workspace);
    this.part = new RowBuffer(width + 1, workspace.dictionaries());
    this.wanted = new Vector[] {new Vector(1, workspace.dictionaries())};
  }

  /** Adds the rows at the first {@code count} of some places to a group. */
  void add(int group, Vector[] columns, int[] places, int count) {
    for (int i = 0; i < count; i++) {
      int row = part.grow(1);
      for (int c = 0; c < width; c++) {
        part.column(c).copy(row, columns[c], places[i]);
      }
      part.column(width).setInt(row, group);
      if (part.size() == Rows.BATCH) {
        flush();
      }
    }
  }

  private void flush() {
    sorter.add(part);
    part.clear();
  }

  void result(int group, Vector out, int at) {
    if (sorted == null) {
      flush();
      sorted = new SpilledIndex(sorter, width + 1, JoinKeys.of(width), workspace);
    }
    SpilledIndex rows = sorted;
    wanted[0].setInt(0, group);
    int first = rows.before(wanted, 0, false);
    int count = rows.before(wanted, 0, true) - first;
    if (code instanceof Ordered.Tally tally) {
      SortedList values =
          new SortedList(count) {
            @Override
            public void nth(int index, Vector into, int place) {
              into.copy(place, rows.range(first + index, 1).column(0), 0);
            }
          };
      tally.reading().read(values, load(rows, first, Math.min(1, count)), 0, out, at);
    } else {
      Vector[] columns = load(rows, first, count);
      ((Ordered.Listing) code)
          .finisher()
          .finish(columns, IntStream.range(0, count).toArray(), count, out, at);
    }
  }

  private Vector[] load(SpilledIndex rows, int first, int count) {
    Workspace.Account account = workspace.account("the value of one group");
    RowBuffer loaded = new RowBuffer(width, workspace.dictionaries());
    while (loaded.size() < count) {
      loaded.add(rows.range(first + loaded.size(), Math.min(Rows.BATCH, count - loaded.size())));
      account.hold(loaded.bytes());
    }
    account.hold(0);
    Vector[] columns = new Vector[width];
    Arrays.setAll(columns, loaded::column);
    return columns;
  }

  void close() {
    sorter.clear();
    if (sorted != null) {
      sorted.close();
    }
  }
}
