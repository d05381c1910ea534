package io.pql.engine.operator.stream;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Runs;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate over each row's frame. A frame that only grows is added to, a short one is computed
 * afresh, and a long one that slides is merged from a tree of partial results.
 */
public final class WindowAggregate implements WindowOperator.Computation {
  /** The rows under each leaf of the tree. */
  private static final int LEAF = 16;

  private final int[] columns;
  private final WindowFrame frame;
  private final Accumulator running;
  private final @Nullable Accumulator tree;
  private final Runs range = new Runs(1);
  private final IntList rightNodes = new IntList();
  private Vector[] arguments = {};

  /** Node {@code n} of the tree has the children 2n and 2n + 1, and the leaves start here. */
  private int firstLeaf;

  // The positions that the running accumulator has been given, if they are one range.
  private boolean isRange;
  private int from;
  private int to;

  /**
   * {@code mergesCheaply} tells whether the state of a group is small, however many rows it has.
   */
  public WindowAggregate(
      Supplier<Accumulator> accumulators, boolean mergesCheaply, int[] columns, WindowFrame frame) {
    this.columns = columns;
    this.frame = frame;
    this.running = accumulators.get();
    this.tree = mergesCheaply ? accumulators.get() : null;
  }

  @Override
  public void compute(WindowRows rows, Vector out) {
    arguments = Arrays.stream(columns).mapToObj(rows::inOrder).toArray(Vector[]::new);
    firstLeaf = 0;
    isRange = false;
    frame.forEach(
        rows,
        (position, pieces) -> {
          boolean grows =
              isRange && pieces.count == 1 && pieces.starts[0] == from && pieces.ends[0] >= to;
          if (grows && pieces.ends[0] == to) {
            out.copy(rows.order[position], out, rows.order[position - 1]);
            return;
          } else if (grows) {
            add(to, pieces.ends[0]);
          } else {
            running.reset(1);
            for (int piece = 0; piece < pieces.count; piece++) {
              addPiece(pieces.starts[piece], pieces.ends[piece], rows);
            }
          }
          isRange = pieces.count == 1;
          from = pieces.starts[0];
          to = pieces.ends[0];
          if (tree == null) {
            rows.cancellation.check();
          }
          running.result(0, out, rows.order[position]);
        });
  }

  private void add(int first, int end) {
    running.add(arguments, range.only(first, end, 0));
  }

  private void addPiece(int first, int end, WindowRows rows) {
    // A frame that starts anew only with its partition is never worth a tree.
    boolean slides =
        frame.start().measure() != WindowFrame.Measure.UNBOUNDED
            || frame.exclusion() != WindowFrame.Exclusion.NO_OTHERS;
    if (tree == null || !slides || end - first < 4 * LEAF) {
      add(first, end);
      return;
    } else if (firstLeaf == 0) {
      plant(tree, rows.size());
    }
    int low = (first + LEAF - 1) / LEAF;
    int high = end / LEAF;
    add(first, low * LEAF);
    rightNodes.truncate(0);
    for (int left = firstLeaf + low, right = firstLeaf + high;
        left < right;
        left /= 2, right /= 2) {
      if (left % 2 == 1) {
        running.merge(0, tree, left++);
      }
      if (right % 2 == 1) {
        rightNodes.add(--right);
      }
    }
    for (int i = rightNodes.size() - 1; i >= 0; i--) {
      running.merge(0, tree, rightNodes.get(i));
    }
    add(high * LEAF, end);
  }

  private void plant(Accumulator nodes, int size) {
    int leaves = size / LEAF;
    firstLeaf = Integer.highestOneBit(2 * leaves - 1);
    nodes.reset(2 * firstLeaf);
    for (int leaf = 0; leaf < leaves; leaf++) {
      nodes.add(arguments, range.only(leaf * LEAF, (leaf + 1) * LEAF, firstLeaf + leaf));
    }
    for (int node = firstLeaf - 1; node > 0; node--) {
      nodes.merge(node, nodes, 2 * node);
      nodes.merge(node, nodes, 2 * node + 1);
    }
  }
}
