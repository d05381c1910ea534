package io.pql.engine.operator.stream;

import io.pql.engine.Ahead;
import io.pql.engine.Threads;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One row for each group of its input: the keys, and then the value of each aggregate. */
public final class AggregateOperator implements RowOperator {
  /** An aggregate, and the columns that it is given. */
  public record Call(Function<Workspace, Accumulator> accumulator, int[] arguments) {}

  /** The same grouping of each of some parts of the input, which may be made on any thread. */
  public record Parts(int count, IntFunction<AggregateOperator> of, Threads threads) {}

  /** With more, merging the groups of parts would cost about as much as grouping their rows. */
  private static final int MOST_GROUPS_OF_A_PART = 2048;

  private final RowOperator input;
  private final int[] keyColumns;
  private final List<Call> calls;
  private final int[] ascending;

  /** Growing an array of all groups needs the old and the new at once. */
  private final int headroom;

  private final Workspace workspace;
  private final Workspace.Account account;
  private final Workspace.Account growth;
  private final Clusters chunks;
  private final Runs rows = Runs.ofRows(Rows.BATCH);
  private final Runs whole = new Runs(1);
  private final Vector[] keys;
  private final Accumulator[] accumulators;
  private final Vector[][] arguments;
  private final LazyBatch output;
  private final Spill spilled;
  private final PickedRows picked;
  private GroupOperator groups;

  /** The rows of the chunk's groups that found no room on the heap. */
  private @Nullable PagedRows overflow;

  private @Nullable Parts parts;
  private boolean isMerged;
  private int first;
  private int count;

  /**
   * Groups come in the order of their first rows. If it spills, they are only in that of the {@code
   * ascending} columns of its output, by which the input must be sorted.
   */
  public AggregateOperator(
      RowOperator input,
      int[] keyColumns,
      List<Call> calls,
      OptionalInt cluster,
      int[] ascending,
      Workspace workspace) {
    this.input = input;
    this.keyColumns = keyColumns;
    this.calls = calls;
    this.ascending = ascending;
    this.headroom = cluster.isEmpty() && keyColumns.length > 0 ? 2 : 1;
    this.workspace = workspace;
    this.account = workspace.account("a grouping");
    this.growth = workspace.account("a grouping");
    this.spilled = new Spill(workspace);
    this.picked = new PickedRows(workspace.dictionaries);
    this.chunks = new Clusters(input, cluster.orElse(Clusters.NONE), workspace);
    this.keys = new Vector[keyColumns.length];
    this.groups = new GroupOperator(keys.length, workspace.dictionaries);
    this.accumulators = new Accumulator[calls.size()];
    this.arguments = new Vector[calls.size()][];
    for (int c = 0; c < accumulators.length; c++) {
      accumulators[c] = calls.get(c).accumulator().apply(workspace);
      arguments[c] = new Vector[calls.get(c).arguments().length];
    }
    this.output =
        new LazyBatch(workspace.dictionaries) {
          @Override
          void fill(int index, Vector out) {
            for (int i = 0; i < size; i++) {
              if (index < keys.length) {
                groups.key(index, first + i, out, i);
              } else {
                accumulators[index - keys.length].result(first + i, out, i);
              }
            }
          }
        };
  }

  /** Lets it merge the groups of parts, if they are few, and leave its own input unread. */
  public AggregateOperator preferring(Parts parts) {
    this.parts = parts;
    return this;
  }

  @Override
  public int width() {
    return keys.length + accumulators.length;
  }

  @Override
  public void open() {
    first = 0;
    count = 0;
    output.advance(0);
    dropOverflow();
    if (groups.size() > Rows.BATCH) {
      // It was left before its end.
      release();
    }
    isMerged = parts != null && merge(parts);
    if (isMerged) {
      count = groups.size();
    } else {
      chunks.open();
    }
  }

  private boolean merge(Parts all) {
    Ahead<AggregateOperator> ahead =
        new Ahead<>(all.threads, all.count, part -> all.of.apply(part).aggregatePart());
    try {
      clear();
      for (int index = 0; index < all.count; index++) {
        AggregateOperator prepared = ahead.take();
        AggregateOperator part = prepared == null ? all.of.apply(index).aggregatePart() : prepared;
        if (part.groups.size() > MOST_GROUPS_OF_A_PART || account.shouldSpill(2 * bytes())) {
          return false;
        }
        int[] ours = groups.merge(part.groups);
        for (int c = 0; c < accumulators.length; c++) {
          accumulators[c].reserve(groups.size());
          for (int group = 0; group < ours.length; group++) {
            accumulators[c].merge(ours[group], part.accumulators[c], group);
          }
        }
      }
      return true;
    } finally {
      ahead.stop();
    }
  }

  /** Stops early if the groups are too many. */
  private AggregateOperator aggregatePart() {
    input.open();
    clear();
    for (Batch batch = input.next();
        batch != null;
        batch = groups.size() > MOST_GROUPS_OF_A_PART ? null : input.next()) {
      add(batch);
    }
    return this;
  }

  private void dropOverflow() {
    spilled.stop();
    if (overflow != null) {
      overflow.close();
      overflow = null;
    }
  }

  private void clear() {
    groups.clear();
    for (Accumulator accumulator : accumulators) {
      accumulator.reset(groups.size());
    }
  }

  private long bytes() {
    long bytes = groups.bytes();
    for (Accumulator accumulator : accumulators) {
      bytes += accumulator.bytes();
    }
    return bytes;
  }

  @Override
  public @Nullable Batch next() {
    first += output.size();
    output.advance(0);
    while (first == count) {
      Batch later = overflow == null ? null : nextSpilled(overflow);
      if (later != null) {
        return later;
      } else if (isMerged || chunks.isAtEnd()) {
        if (count > Rows.BATCH) {
          release();
        }
        return null;
      }
      aggregateChunk();
    }
    workspace.cancellation.check();
    output.advance(Math.min(Rows.BATCH, count - first));
    return output;
  }

  private void aggregateChunk() {
    clear();
    account.hold(0);
    long settled = 0;
    for (Batch batch = chunks.next(); batch != null; batch = chunks.next()) {
      if (overflow == null) {
        add(batch);
      } else {
        addKnown(batch, overflow);
      }
      if (growth.shouldSpill(headroom * (bytes() - settled))) {
        Arrays.stream(accumulators).forEach(Accumulator::spill);
        settled = bytes();
        growth.hold(0);
        account.hold(settled);
        overflow = overflow == null ? new PagedRows(input.width(), workspace) : overflow;
      }
    }
    first = 0;
    count = groups.size();
  }

  private void add(Batch batch) {
    if (keys.length > 0) {
      groups.assign(batch.columns(keyColumns, keys), batch.size(), rows.groups, 0);
    }
    accumulate(batch);
  }

  /** Adds the rows whose groups are on the heap, and moves the others to disk. */
  private void addKnown(Batch batch, PagedRows others) {
    batch.columns(keyColumns, keys);
    int[] known = new int[batch.size()];
    int[] unknown = new int[batch.size()];
    int found = 0;
    for (int i = 0; i < batch.size(); i++) {
      int group = groups.find(keys, i);
      if (group == GroupOperator.ABSENT) {
        unknown[i - found] = i;
      } else {
        rows.groups[found] = group;
        known[found++] = i;
      }
    }
    if (found < batch.size()) {
      others.add(picked.pick(batch, unknown, 0, batch.size() - found), others.width());
    }
    if (found > 0) {
      accumulate(picked.pick(batch, known, 0, found));
    }
  }

  private void accumulate(Batch batch) {
    Runs runs = keys.length == 0 ? whole.only(0, batch.size(), 0) : rows;
    rows.count = batch.size();
    for (int c = 0; c < accumulators.length; c++) {
      accumulators[c].reserve(groups.size());
      accumulators[c].add(batch.columns(calls.get(c).arguments(), arguments[c]), runs);
    }
  }

  private void release() {
    for (int c = 0; c < accumulators.length; c++) {
      // Closes what it has on disk.
      accumulators[c].reset(0);
      accumulators[c] = calls.get(c).accumulator().apply(workspace);
    }
    groups = new GroupOperator(keys.length, workspace.dictionaries);
    account.hold(0);
    growth.hold(0);
  }

  /** The next groups of the rows that went to disk, or null at their end. */
  private @Nullable Batch nextSpilled(PagedRows unknown) {
    if (!spilled.isRunning() && unknown.size() > 0) {
      release();
      spilled.start(
          own ->
              OrderOperator.by(
                  ascending,
                  new AggregateOperator(
                      Clusters.byHash(unknown, keyColumns, own),
                      keyColumns,
                      calls,
                      OptionalInt.of(input.width()),
                      new int[0],
                      own),
                  own));
    }
    Batch groupsOnDisk = spilled.next();
    if (groupsOnDisk == null) {
      dropOverflow();
    }
    return groupsOnDisk;
  }
}
