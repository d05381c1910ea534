package io.pql.engine.operator.stream;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.operator.FilterOperator;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Matches each row of the left input with the rows of the right that have its keys and pass a
 * condition. The output has the left's order, and its columns and then, in an inner or left join,
 * the right's. The right is held on the heap: all of it, or the clusters that the left is at.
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

  private final Input left;
  private final Input right;
  private final Options options;
  private final Workspace workspace;
  private final Workspace.Account account;
  private final RowIndexByKey index;
  private final @Nullable ClusterWindow window;
  private final @Nullable FilterOperator filter;
  private final Vector[] leftKeys;

  private final int[] leftPlaces = new int[Rows.BATCH];
  private final int[] rightPlaces = new int[Rows.BATCH];
  private final int[] passing = new int[Rows.BATCH];
  private final boolean[] matched = new boolean[Rows.BATCH];
  private final PickedRows leftRows;
  private final PickedRows rightRows;
  private final SideBySide pairs;

  private @Nullable RowOperator spilled;
  private boolean indexed;
  private @Nullable Batch batch;

  /** The left row that is being matched; its candidates are in the index's range. */
  private int row;

  public JoinOperator(Input left, Input right, Options options, Workspace workspace) {
    this.left = left;
    this.right = right;
    this.options = options;
    this.workspace = workspace;
    this.account = workspace.account("a join");
    this.index = new RowIndexByKey(right.rows().width(), right.keys(), workspace.dictionaries);
    this.window =
        right.cluster().isEmpty()
            ? null
            : new ClusterWindow(right.rows(), right.cluster().getAsInt(), index.rows, account);
    this.filter =
        options.condition() == null
            ? null
            : new FilterOperator(options.condition(), workspace.scratch, workspace.cancellation);
    this.leftKeys = new Vector[left.keys().columns().length];
    this.leftRows = new PickedRows(workspace.dictionaries);
    this.rightRows = new PickedRows(workspace.dictionaries);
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
      if (!options.rightIsConstant() && index.rows.size() > Rows.BATCH) {
        index.release();
        account.hold(0);
      }
      return false;
    }
    if (window != null && window.moveTo(rows.column(left.cluster().getAsInt()).bits, rows.size())) {
      index.index();
    }
    batch = rows;
    row = 0;
    Arrays.fill(matched, 0, rows.size(), false);
    index.find(rows.columns(left.keys().columns(), leftKeys), 0);
    return true;
  }

  /** Tells whether the right fitted the heap; if not, the join has started again on disk. */
  private boolean indexAll() {
    index.rows.clear();
    right.rows().open();
    for (Batch rows = right.rows().next(); rows != null; rows = right.rows().next()) {
      index.rows.add(rows);
      if (leftKeys.length == 0) {
        account.hold(index.bytes());
      } else if (account.shouldSpill(index.bytes())) {
        index.release();
        account.hold(0);
        RowOperator join =
            new JoinOperator(left.byHash(workspace), right.byHash(workspace), options, workspace);
        spilled = Clusters.restored(join, options.ascending(), workspace);
        spilled.open();
        return false;
      }
    }
    index.index();
    indexed = true;
    return true;
  }

  /** Tries a batch of pairs, and returns the output that follows from them, if any. */
  private @Nullable Batch match(Batch rows) {
    workspace.cancellation.check();
    int firstRow = row;
    int count = collectCandidates(rows.size());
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

  private int collectCandidates(int rows) {
    int[] members = index.members;
    boolean needsOnlyOne = !givesPairs();
    int room = Rows.BATCH;
    int count = 0;
    while (row < rows && count < room - 1) {
      if (needsOnlyOne && (matched[row] || filter == null)) {
        matched[row] |= index.from < index.to;
        index.from = index.to;
      }
      int from = index.from;
      int taken = Math.min(index.to - from, room - 1 - count);
      for (int i = 0; i < taken; i++) {
        leftPlaces[count + i] = row;
        rightPlaces[count + i] = members[from + i];
      }
      count += taken;
      index.from += taken;
      if (index.from == index.to) {
        // A left join may need a place for this row with nulls.
        room -= options.kind() == Kind.LEFT ? 1 : 0;
        if (++row < rows) {
          index.find(leftKeys, row);
        }
      }
    }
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
    return pairs.of(
        leftRows.pick(rows, leftPlaces, 0, count),
        rightRows.pick(index.rows, rightPlaces, 0, count));
  }
}
