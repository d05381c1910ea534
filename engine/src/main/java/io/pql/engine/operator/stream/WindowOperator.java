package io.pql.engine.operator.stream;

import io.pql.engine.expr.Rows;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.Vector;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The rows of its input, in their order, each with the values of some window functions after it.
 */
public final class WindowOperator implements RowOperator {
  /** Computes one column for all rows that are held. */
  public interface Computation {
    void compute(WindowRows rows, Results out);
  }

  /** Takes the values of one function, in the order of their positions. */
  public interface Results {
    /** The vector in which to set the next position's place. Held rows all have the same. */
    Vector next();
  }

  /**
   * What the functions have in common.
   *
   * @param ascending columns that the input is sorted by, as the output must be after a spill
   */
  public record Definition(
      int[] partitionBy, int[] orderBy, List<SortOrder> orders, int[] ascending) {}

  private final Definition definition;
  private final List<Computation> functions;
  private final boolean canSplit;
  private final Workspace workspace;
  private final Workspace.Account account;
  private final Clusters chunks;
  private final RowBuffer held;
  private final RowBuffer results;
  private final HeldWindowRows arranged;
  private final PickedRows heldPart;
  private final PickedRows resultPart;
  private final SideBySide output;

  /** Gives a chunk that did not fit the heap. */
  private final Spill spilled;

  private int emitted;

  public WindowOperator(
      RowOperator input,
      Definition definition,
      List<Computation> functions,
      OptionalInt cluster,
      Workspace workspace) {
    this(input, input.width(), definition, functions, cluster, workspace);
  }

  private WindowOperator(
      RowOperator input,
      int width,
      Definition definition,
      List<Computation> functions,
      OptionalInt cluster,
      Workspace workspace) {
    this.definition = definition;
    this.functions = functions;
    this.canSplit = cluster.isEmpty() && definition.partitionBy().length > 0;
    this.workspace = workspace;
    this.account = workspace.account("a window");
    this.chunks = new Clusters(input, cluster.orElse(Clusters.NONE), workspace);
    this.held = new RowBuffer(width, workspace.dictionaries);
    this.results = new RowBuffer(functions.size(), workspace.dictionaries);
    int[] partitionBy = definition.partitionBy();
    boolean inRuns = partitionBy.length == 1 && cluster.equals(OptionalInt.of(partitionBy[0]));
    this.arranged = new HeldWindowRows(held, definition, inRuns, workspace);
    this.heldPart = new PickedRows(workspace.dictionaries);
    this.resultPart = new PickedRows(workspace.dictionaries);
    this.spilled = new Spill(workspace);
    this.output = new SideBySide(width);
  }

  @Override
  public int width() {
    return held.width() + results.width();
  }

  @Override
  public void open() {
    held.clear();
    emitted = 0;
    spilled.stop();
    chunks.open();
  }

  @Override
  public @Nullable Batch next() {
    while (spilled.isRunning() || emitted == held.size()) {
      Batch rows = spilled.next();
      if (rows != null) {
        return rows;
      } else if (chunks.isAtEnd()) {
        if (held.size() > Rows.BATCH) {
          release();
        }
        return null;
      }
      computeChunk();
    }
    workspace.cancellation.check();
    int count = Math.min(Rows.BATCH, held.size() - emitted);
    emitted += count;
    return output.of(
        heldPart.range(held, emitted - count, count),
        resultPart.range(results, emitted - count, count));
  }

  private void computeChunk() {
    held.clear();
    emitted = 0;
    for (Batch batch = chunks.next(); batch != null; batch = chunks.next()) {
      held.add(batch);
      long bytes = held.bytes() + (long) held.size() * (2 + functions.size()) * Long.BYTES;
      if (canSplit ? account.shouldSpill(bytes) : account.mustSpill(bytes)) {
        spilled.start(this::onDisk);
        return;
      }
    }
    arranged.arrange();
    results.clear();
    results.grow(held.size());
    for (int f = 0; f < functions.size(); f++) {
      Vector column = results.column(f);
      functions.get(f).compute(arranged, () -> column);
    }
  }

  private void release() {
    held.release();
    results.release();
    arranged.release();
    emitted = 0;
    account.hold(0);
  }

  /** Moves the whole chunk to disk, to be read back a few partitions or a few pages at a time. */
  private RowOperator onDisk(Workspace own) {
    RowOperator chunk = new Remainder(held, account, chunks::next, own);
    int width = held.width();
    Definition unordered =
        new Definition(
            definition.partitionBy(), definition.orderBy(), definition.orders(), new int[0]);
    RowOperator window =
        canSplit
            ? new WindowOperator(
                Clusters.byHash(chunk, definition.partitionBy(), own),
                width,
                unordered,
                functions,
                OptionalInt.of(width),
                own)
            : SpilledWindowRows.compute(chunk, definition, functions, own);
    return OrderOperator.by(definition.ascending(), window, own);
  }
}
