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
    /** Sets the place of each row in {@code out}. */
    void compute(WindowRows rows, Vector out);
  }

  /**
   * What the functions have in common.
   *
   * @param ascending columns that the input is sorted by, as the output must be after a spill
   */
  public record Definition(
      int[] partitionBy, int[] orderBy, List<SortOrder> orders, int[] ascending) {}

  private final RowOperator input;
  private final Definition definition;
  private final List<Computation> functions;
  private final boolean canSpill;
  private final Workspace workspace;
  private final Workspace.Account account;
  private final Clusters chunks;
  private final RowBuffer held;
  private final RowBuffer results;
  private final WindowRows arranged;
  private final PickedRows heldPart;
  private final PickedRows resultPart;
  private final SideBySide output;
  private @Nullable RowOperator spilled;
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
    this.input = input;
    this.definition = definition;
    this.functions = functions;
    this.canSpill = cluster.isEmpty() && definition.partitionBy().length > 0;
    this.workspace = workspace;
    this.account = workspace.account("a window");
    this.chunks = new Clusters(input, cluster.orElse(Clusters.NONE), workspace);
    this.held = new RowBuffer(width, workspace.dictionaries);
    this.results = new RowBuffer(functions.size(), workspace.dictionaries);
    int[] partitionBy = definition.partitionBy();
    boolean inRuns = partitionBy.length == 1 && cluster.equals(OptionalInt.of(partitionBy[0]));
    this.arranged = new WindowRows(held, definition, inRuns, workspace);
    this.heldPart = new PickedRows(workspace.dictionaries);
    this.resultPart = new PickedRows(workspace.dictionaries);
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
    if (spilled == null) {
      chunks.open();
    } else {
      spilled.open();
    }
  }

  @Override
  public @Nullable Batch next() {
    while (spilled == null && emitted == held.size()) {
      if (chunks.isAtEnd()) {
        if (held.size() > Rows.BATCH) {
          release();
        }
        return null;
      }
      computeChunk();
    }
    if (spilled != null) {
      return spilled.next();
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
      if (!canSpill) {
        account.hold(bytes);
      } else if (account.shouldSpill(bytes)) {
        spill();
        return;
      }
    }
    arranged.arrange();
    results.clear();
    results.grow(held.size());
    for (int f = 0; f < functions.size(); f++) {
      functions.get(f).compute(arranged, results.column(f));
    }
  }

  private void release() {
    held.release();
    results.release();
    emitted = 0;
    account.hold(0);
  }

  private void spill() {
    release();
    RowOperator byHash = Clusters.byHash(input, definition.partitionBy(), workspace);
    int width = held.width();
    RowOperator window =
        new WindowOperator(byHash, width, definition, functions, OptionalInt.of(width), workspace);
    spilled = Clusters.restored(window, definition.ascending(), workspace);
    spilled.open();
  }
}
