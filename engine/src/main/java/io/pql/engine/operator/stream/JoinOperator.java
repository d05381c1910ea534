package io.pql.engine.operator.stream;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.operator.FilterOperator;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Matches each row of the left input with the rows of the right that have its keys and pass a
 * condition. The output has the left's order, and its columns and then, in an inner or left join,
 * the right's. The right is held on the heap: all of it, or the clusters that the left is at. What
 * no keys cut into such parts is searched on disk.
 */
public final class JoinOperator implements RowOperator {
  /** What becomes of a left row. */
  public enum Kind {
    /** One row for each match. */
    INNER,
    /** The same, or one with nulls if there is none. */
    LEFT,
    /** It is kept if it has a match. */
    SEMI,
    /** It is kept if it has none. */
    ANTI
  }

  /**
   * One input.
   *
   * @param width how many of its columns count
   * @param cluster must be given for both sides, on a key, or for neither
   */
  public record Input(RowOperator rows, int width, JoinKeys keys, OptionalInt cluster) {
    private Input byHash(Workspace workspace) {
      return new Input(
          Clusters.byHash(rows, keys.columns(), workspace),
          width,
          keys,
          OptionalInt.of(rows.width()));
    }

    /** With the cluster first, so that a search on disk moves on as the left does. */
    private JoinKeys keysOnDisk() {
      return cluster.isEmpty() ? keys : keys.after(cluster.getAsInt());
    }
  }

  /**
   * How to join.
   *
   * @param condition over the columns of both sides; null if the keys are all
   * @param rightIsConstant whether the right is the same each time the join is opened
   * @param ascending columns of the left that it is sorted by, as the output must be after a spill
   */
  public record Options(
      Kind kind, @Nullable Evaluator condition, boolean rightIsConstant, int[] ascending) {}

  /**
   * So many candidates are written for each row, needed or not, which spares a loop its branches.
   */
  private static final int UNROLLED = 6;

  private final Input left;
  private final Input right;
  private final Options options;
  private final Workspace workspace;
  private final Workspace.Account account;
  private final RowIndexByKey index;
  private final @Nullable ClusterWindow window;
  private final @Nullable FilterOperator filter;

  // For each left row, the range of the index that has yet to be tried.
  private final int[] from = new int[Rows.BATCH];
  private final int[] to = new int[Rows.BATCH];

  private final int[] leftPlaces = new int[Rows.BATCH + UNROLLED];
  private final int[] rightPlaces = new int[Rows.BATCH + UNROLLED];
  private final int[] passing = new int[Rows.BATCH];
  private final boolean[] matched = new boolean[Rows.BATCH];
  private final PickedRows leftRows;
  private final SideBySide pairs;

  private @Nullable RowOperator spilled;

  /** The index, or the right on disk. */
  private KeyedRows searched;

  private boolean indexed;
  private @Nullable Batch batch;

  /** The left row that is being matched. */
  private int row;

  public JoinOperator(Input left, Input right, Options options, Workspace workspace) {
    this.left = left;
    this.right = right;
    this.options = options;
    this.workspace = workspace;
    this.account = workspace.account("a join");
    int[] keys = right.keys().columns();
    boolean isSorted = keys.length == 1 && right.cluster().equals(OptionalInt.of(keys[0]));
    this.index =
        new RowIndexByKey(right.rows().width(), right.keys(), isSorted, workspace.dictionaries);
    this.window =
        right.cluster().isEmpty()
            ? null
            : new ClusterWindow(
                right.rows(), right.cluster().getAsInt(), index.rows, account, workspace);
    this.filter =
        options.condition() == null
            ? null
            : new FilterOperator(options.condition(), workspace.scratch, workspace.cancellation);
    this.searched = index;
    this.leftRows = new PickedRows(workspace.dictionaries);
    this.pairs = new SideBySide(left.width());
  }

  private boolean givesPairs() {
    return options.kind() == Kind.INNER || options.kind() == Kind.LEFT;
  }

  @Override
  public int width() {
    return left.width() + (givesPairs() ? right.width() : 0);
  }

  @Override
  public void open() {
    batch = null;
    indexed &= options.rightIsConstant();
    if (!indexed) {
      leaveDisk();
    }
    if (spilled != null) {
      spilled.open();
      return;
    }
    left.rows().open();
    if (window != null) {
      window.open();
    }
  }

  @Override
  public @Nullable Batch next() {
    while (spilled == null) {
      if (batch == null && !startBatch()) {
        return spilled == null ? null : spilled.next();
      }
      Batch output = match(requireNonNull(batch));
      if (output != null) {
        return output;
      }
    }
    return spilled.next();
  }

  private boolean startBatch() {
    if (window == null && !indexed && !indexAll()) {
      return false;
    }
    Batch rows = left.rows().next();
    if (rows == null) {
      if (!options.rightIsConstant()) {
        release();
      }
      return false;
    }
    if (window != null && searched == index) {
      switch (window.moveTo(rows.column(left.cluster().getAsInt()).bits, rows.size())) {
        case CHANGED -> index.index();
        case OVERFLOWED -> moveToDisk(window::unread);
        case NOTHING -> {}
      }
    }
    batch = rows;
    row = 0;
    Arrays.fill(matched, 0, rows.size(), false);
    int[] keys = (searched == index ? left.keys() : left.keysOnDisk()).columns();
    searched.find(rows.columns(keys, new Vector[keys.length]), rows.size(), from, to);
    return true;
  }

  /** Tells whether the right can be searched; if not, the join has started again by hashes. */
  private boolean indexAll() {
    boolean hasKeys = right.keys().columns().length > 0;
    index.rows.clear();
    right.rows().open();
    for (Batch rows = right.rows().next(); rows != null; rows = right.rows().next()) {
      index.rows.add(rows);
      if (hasKeys && account.shouldSpill(index.bytes())) {
        index.release();
        account.hold(0);
        RowOperator join =
            new JoinOperator(left.byHash(workspace), right.byHash(workspace), options, workspace);
        spilled = OrderOperator.by(options.ascending(), join, workspace);
        spilled.open();
        return false;
      } else if (!hasKeys && account.mustSpill(index.bytes())) {
        moveToDisk(right.rows()::next);
        break;
      }
    }
    index.index();
    indexed = true;
    return true;
  }

  private void moveToDisk(Supplier<@Nullable Batch> unread) {
    RowOperator all = new Remainder(index.rows, account, unread, workspace);
    searched = SpilledIndex.of(all, right.keysOnDisk(), workspace);
    index.release();
  }

  private void leaveDisk() {
    if (searched instanceof SpilledIndex onDisk) {
      onDisk.close();
      searched = index;
    }
  }

  private void release() {
    leaveDisk();
    if (index.rows.size() > Rows.BATCH) {
      index.release();
      account.hold(0);
    }
  }

  /** Tries a batch of pairs, and returns the output that follows from them, if any. */
  private @Nullable Batch match(Batch rows) {
    workspace.cancellation.check();
    int firstRow = row;
    int count =
        row == 0 && searched.isUnique() && options.kind() == Kind.INNER
            ? collectOnlyCandidates(rows.size())
            : collectCandidates(rows.size());
    if (filter != null && count > 0) {
      count = filter.select(pairsOf(rows, count), passing);
      for (int i = 0; i < count; i++) {
        leftPlaces[i] = leftPlaces[passing[i]];
        rightPlaces[i] = rightPlaces[passing[i]];
      }
    }
    for (int i = 0; i < count && options.kind() != Kind.INNER; i++) {
      matched[leftPlaces[i]] = true;
    }
    batch = row < rows.size() ? rows : null;
    if (!givesPairs()) {
      return batch == null ? keptRows(rows) : null;
    }
    count = options.kind() == Kind.LEFT ? withUnmatched(count, firstRow) : count;
    return count == 0 ? null : pairsOf(rows, count);
  }

  /** For a join with a table by its id. */
  private int collectOnlyCandidates(int rows) {
    int[] firsts = from;
    int[] ends = to;
    int[] lefts = leftPlaces;
    int[] rights = rightPlaces;
    int count = 0;
    for (int at = 0; at < rows; at++) {
      int first = firsts[at];
      int found = ends[at] - first;
      lefts[count] = at;
      rights[count] = first;
      count += found;
    }
    row = rows;
    return count;
  }

  private int collectCandidates(int rows) {
    boolean needsOnlyOne = !givesPairs();
    // A left join may need a place for each row with nulls.
    int spare = options.kind() == Kind.LEFT ? 1 : 0;
    int room = Rows.BATCH - spare;
    int count = 0;
    int at = row;
    int[] firsts = from;
    int[] ends = to;
    int[] lefts = leftPlaces;
    int[] rights = rightPlaces;
    for (; at < rows && count < room; at++, room -= spare) {
      if (needsOnlyOne && (matched[at] || filter == null)) {
        matched[at] |= from[at] < to[at];
        continue;
      }
      int taken = Math.min(ends[at] - firsts[at], room - count);
      int first = firsts[at];
      for (int done = 0; done < taken || done == 0; done += UNROLLED) {
        for (int i = done; i < done + UNROLLED; i++) {
          lefts[count + i] = at;
          rights[count + i] = first + i;
        }
      }
      count += taken;
      if (first + taken < ends[at]) {
        firsts[at] += taken;
        break;
      }
    }
    row = at;
    searched.resolve(rights, count);
    return count;
  }

  /** Puts a pair with nulls in its place for each row that has been finished without a match. */
  private int withUnmatched(int count, int firstRow) {
    int total = count;
    for (int finished = firstRow; finished < row; finished++) {
      total += matched[finished] ? 0 : 1;
    }
    int source = count - 1;
    int unmatched = row - 1;
    for (int at = total - 1; at > source; at--) {
      while (matched[unmatched]) {
        unmatched--;
      }
      boolean isPair = source >= 0 && leftPlaces[source] > unmatched;
      rightPlaces[at] = isPair ? rightPlaces[source] : PickedRows.NULLS;
      leftPlaces[at] = isPair ? leftPlaces[source--] : unmatched--;
    }
    return total;
  }

  private @Nullable Batch keptRows(Batch rows) {
    int count = 0;
    for (int i = 0; i < rows.size(); i++) {
      leftPlaces[count] = i;
      count += matched[i] == (options.kind() == Kind.SEMI) ? 1 : 0;
    }
    return count == 0 ? null : leftRows.pick(rows, leftPlaces, 0, count);
  }

  private Batch pairsOf(Batch rows, int count) {
    return pairs.of(leftRows.pick(rows, leftPlaces, 0, count), searched.pick(rightPlaces, count));
  }
}
