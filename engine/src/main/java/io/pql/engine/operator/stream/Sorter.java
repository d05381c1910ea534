package io.pql.engine.operator.stream;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Slots;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows that it is given, stably. If only the first rows are wanted it keeps no others,
 * and what does not fit the budget is sorted in runs on disk, which are then merged.
 */
public final class Sorter {
  /** Roughly what a merge holds of each run. */
  private static final int BYTES_OF_A_RUN = 1 << 16;

  private static final int LEAST_RUNS_MERGED = 16;

  private final int[] keyColumns;
  private final boolean isDescending;
  private final long wanted;
  private final Workspace workspace;
  private final Workspace.Account account;
  private final SortOperator sort;
  private final PickedRows output;
  private final int[] places = new int[Rows.BATCH];

  private RowBuffer rows;
  private RowBuffer spare;
  private int[] order = {};
  private int emitted;
  private boolean loaded;

  /** Whether the first {@link #wanted} rows of the buffer are the best so far, in order. */
  private boolean isCut;

  private @Nullable SpillFile file;

  /** How many rows of a run are written and read together. */
  private int rowsAtATime = Rows.BATCH;

  private final List<Run> runs = new ArrayList<>();
  private final PriorityQueue<Run> merging = new PriorityQueue<>(this::compare);

  /** {@code wanted} is how many of the first rows will be read; it may give more. */
  public Sorter(
      int width, int[] keyColumns, List<SortOrder> orders, long wanted, Workspace workspace) {
    this.keyColumns = keyColumns;
    this.isDescending = !orders.isEmpty() && orders.get(0).descending();
    this.wanted = Math.max(1, wanted);
    this.workspace = workspace;
    this.account = workspace.account("a sort");
    this.sort = new SortOperator(orders, workspace.cancellation);
    this.output = new PickedRows(workspace.dictionaries);
    this.rows = new RowBuffer(width, workspace.dictionaries);
    this.spare = new RowBuffer(width, workspace.dictionaries);
  }

  /** One that gives all rows. */
  public Sorter(int width, int[] keyColumns, List<SortOrder> orders, Workspace workspace) {
    this(width, keyColumns, orders, Long.MAX_VALUE, workspace);
  }

  /** Forgets its rows, to be given others. */
  public void clear() {
    finish();
    loaded = false;
    isCut = false;
  }

  private void finish() {
    if (file != null) {
      file.close();
      file = null;
    }
    runs.clear();
    merging.clear();
    if (rows.size() > Rows.BATCH) {
      rows.release();
      order = new int[0];
    }
    rows.clear();
    emitted = 0;
    account.hold(0);
  }

  /** Adds at most a batch of rows. None can follow once the first have been read. */
  public void add(Batch batch) {
    if (isCut) {
      addBetter(batch);
    } else {
      rows.add(batch);
    }
    if (rows.size() / 2 > wanted) {
      cut();
    }
    if (account.shouldSpill(rows.bytes())) {
      spill();
    }
  }

  /** The next rows in order, or null at the end. */
  public @Nullable Batch next() {
    if (!loaded) {
      load();
      loaded = true;
    }
    workspace.cancellation.check();
    int count = Math.min(Rows.BATCH, rows.size() - emitted);
    if (!merging.isEmpty()) {
      return merge(Rows.BATCH);
    } else if (count == 0) {
      finish();
      return null;
    }
    emitted += count;
    return output.pick(rows, order, emitted - count, count);
  }

  private void load() {
    if (file == null) {
      sortRows(rows.size());
      return;
    }
    spill();
    rows.release();
    order = new int[0];
    int most =
        (int)
            Math.max(
                LEAST_RUNS_MERGED, Math.min(1 << 16, 2 * workspace.allowance() / BYTES_OF_A_RUN));
    while (runs.size() > most) {
      mergeRuns(most, requireNonNull(file));
    }
    startMerging(runs);
  }

  private void startMerging(List<Run> some) {
    for (Run run : some) {
      if (run.load()) {
        merging.add(run);
      }
    }
    some.clear();
  }

  /** Makes one run of each so many. */
  private void mergeRuns(int most, SpillFile source) {
    SpillFile target = workspace.newSpillFile();
    List<Run> longer = new ArrayList<>();
    while (!runs.isEmpty()) {
      long start = target.length();
      startMerging(runs.subList(0, Math.min(most, runs.size())));
      while (!merging.isEmpty()) {
        target.append(merge(rowsAtATime), rows.width());
      }
      longer.add(new Run(target, start));
    }
    source.close();
    file = target;
    runs.addAll(longer);
  }

  private Vector[] keysOf(Batch batch) {
    return batch.columns(keyColumns, new Vector[keyColumns.length]);
  }

  private void addBetter(Batch batch) {
    Vector[] keys = keysOf(batch);
    Vector[] best = keysOf(rows);
    int count = 0;
    byte kind = best[0].kinds[(int) wanted - 1];
    // Flipping every bit reverses the order.
    long flip = isDescending ? -1 : 0;
    long worst =
        kind == Kinds.INT || kind == Kinds.DATE
            ? best[0].bits[(int) wanted - 1] ^ flip
            : Long.MAX_VALUE;
    byte[] kinds = keys[0].kinds;
    long[] bits = keys[0].bits;
    for (int i = 0; i < batch.size(); i++) {
      if (((bits[i] ^ flip) <= worst || kinds[i] != kind)
          && sort.compare(keys, i, best, (int) wanted - 1) < 0) {
        places[count++] = i;
      }
    }
    rows.add(batch, places, count);
  }

  private void cut() {
    sortRows((int) wanted);
    RowBuffer best = spare;
    best.clear();
    best.add(rows, order, (int) wanted);
    spare = rows;
    rows = best;
    isCut = true;
  }

  private void sortRows(int count) {
    order = Slots.reserve(order, rows.size());
    for (int i = 0; i < rows.size(); i++) {
      order[i] = i;
    }
    sort.by(keysOf(rows)).sortLeast(order, 0, rows.size(), count);
  }

  private void spill() {
    file = file == null ? workspace.newSpillFile() : file;
    sortRows(rows.size());
    long start = file.length();
    if (rows.size() > 0) {
      rowsAtATime =
          (int)
              Math.max(1, Math.min(Rows.BATCH, (long) BYTES_OF_A_RUN * rows.size() / rows.bytes()));
    }
    for (int from = 0; from < rows.size(); from += rowsAtATime) {
      file.append(
          output.pick(rows, order, from, Math.min(rowsAtATime, rows.size() - from)), rows.width());
    }
    runs.add(new Run(file, start));
    rows.clear();
    isCut = false;
    account.hold(0);
  }

  private Batch merge(int count) {
    spare.clear();
    while (spare.size() < count && !merging.isEmpty()) {
      Run least = merging.remove();
      Run rival = merging.peek();
      int from = least.at;
      int most = Math.min(least.batch.size(), from + count - spare.size());
      do {
        least.at++;
      } while (least.at < most && (rival == null || compare(least, rival) < 0));
      spare.add(least.batch, from, least.at - from);
      if (least.at < least.batch.size() || least.load()) {
        merging.add(least);
      }
    }
    return spare;
  }

  /** Of equal rows, that of the earlier run comes first. */
  private int compare(Run one, Run other) {
    int byKeys = sort.compare(one.keys, one.at, other.keys, other.at);
    return byKeys != 0 ? byKeys : Long.compare(one.end, other.end);
  }

  /** Sorted rows on disk, and the batch of them that is being merged. */
  private final class Run {
    final RowBuffer batch = new RowBuffer(rows.width(), workspace.dictionaries);
    final long end;
    Vector[] keys = {};
    int at;
    private final SpillFile source;
    private long position;

    Run(SpillFile source, long start) {
      this.source = source;
      this.position = start;
      this.end = source.length();
    }

    boolean load() {
      if (position == end) {
        return false;
      }
      position = source.read(position, batch);
      keys = keysOf(batch);
      at = 0;
      return true;
    }
  }
}
