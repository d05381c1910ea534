package io.pql.engine.language.pql;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Split;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import org.jspecify.annotations.Nullable;

/**
 * Visits the nodes of a result, a parent before its children, and evaluates what is read of them.
 */
final class TreeWalker {
  /** Bounds the memory of a result with thousands of columns. */
  private static final int CELLS_PER_BATCH = 1 << 18;

  /** Where the walk stands at one scope. */
  private static final class Place {
    Nodes nodes;
    int index = -1;
    int end;

    /** The first node of the batch that the vectors hold; each move of the batch has a number. */
    int batchStart;

    int batchEnd;
    long batchNumber;

    Place(Nodes nodes) {
      this.nodes = nodes;
    }
  }

  private final PqlPlan plan;
  private final ResultTree tree;
  private final int lowest;
  private final int batchSize;
  private final Place[] places = new Place[Scope.COUNT];
  private final int[] depths;
  private final Evaluator[] evaluators;
  private final @Nullable Vector[] vectors;
  private final long[] batchNumbers;
  private int depth;

  TreeWalker(PqlPlan plan, Split split, Worker worker, Scope lowest) {
    this.plan = plan;
    this.tree = new ResultTree(plan, split, worker);
    this.lowest = lowest.depth();
    int columns = plan.outputs().size();
    batchSize = Math.max(1, Math.min(Rows.BATCH, CELLS_PER_BATCH / (columns + 1)));
    depths = new int[columns];
    evaluators = new Evaluator[columns];
    vectors = new Vector[columns];
    batchNumbers = new long[columns];
    for (int output = 0; output < columns; output++) {
      depths[output] = plan.outputs().get(output).scope().depth();
      evaluators[output] = worker.compile(plan.outputs().get(output).term());
    }
    Nodes logs = tree.logs();
    for (int i = 0; i < places.length; i++) {
      places[i] = new Place(logs);
    }
    places[0].end = logs.size();
  }

  /** Moves to the next node, and tells whether there is one. */
  boolean next() {
    if (places[0].index >= places[0].end) {
      return false;
    }
    if (places[0].index >= 0 && hasChildren()) {
      depth++;
    } else {
      while (++places[depth].index >= places[depth].end) {
        if (depth == 0) {
          return false;
        }
        depth--;
      }
    }
    Place place = places[depth];
    if (place.index >= place.batchEnd) {
      place.batchStart = place.index;
      place.batchEnd = place.index + batchSize;
      place.batchNumber++;
    }
    return true;
  }

  /** Whether the next node is a child of this one. */
  boolean hasChildren() {
    if (depth == lowest) {
      return false;
    }
    Place parent = places[depth];
    Place child = places[depth + 1];
    if (child.nodes.parents != parent.nodes
        || parent.index >= child.nodes.firstParent + child.nodes.parentCount()) {
      child.nodes = tree.children(parent.nodes, parent.index);
      child.batchEnd = 0;
    }
    child.index = child.nodes.bounds[parent.index - child.nodes.firstParent];
    child.end = child.nodes.bounds[parent.index - child.nodes.firstParent + 1];
    return child.index < child.end;
  }

  /** The depth of the current node's scope. */
  int depth() {
    return depth;
  }

  int depthOf(int output) {
    return depths[output];
  }

  int groupSize() {
    return places[depth].nodes.memberCount(places[depth].index);
  }

  /** A row that the current node stands for, or {@link Rows#MISSING}. */
  int representative() {
    return places[depth].nodes.representative(places[depth].index);
  }

  /**
   * The vector that has an output's value for the current node or its ancestor, at {@link #slot}.
   */
  Vector values(int output) {
    Place place = places[depths[output]];
    Vector vector = vectors[output];
    if (vector == null) {
      vector = plan.data().newVector(batchSize);
      vectors[output] = vector;
    }
    if (batchNumbers[output] != place.batchNumber) {
      evaluators[output].evaluate(tree.frame(place.nodes, place.batchStart, batchSize), vector);
      batchNumbers[output] = place.batchNumber;
    }
    return vector;
  }

  int slot(int output) {
    Place place = places[depths[output]];
    return place.index - place.batchStart;
  }
}
