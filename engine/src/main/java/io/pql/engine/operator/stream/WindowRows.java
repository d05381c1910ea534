package io.pql.engine.operator.stream;

import io.pql.engine.operator.SortOrder;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The rows of a window, partition after partition and in order within each. A <em>position</em> is
 * a place in that sequence.
 */
public abstract sealed class WindowRows permits HeldWindowRows, SpilledWindowRows {
  /** The fewest rows or values under a leaf of a tree over them. */
  static final int LEAST_LEAF = 16;

  final Workspace workspace;
  final WindowOperator.Definition definition;

  /** Partition {@code p} has the positions from entry p up to entry p + 1. */
  final IntList starts = new IntList();

  WindowRows(WindowOperator.Definition definition, Workspace workspace) {
    this.definition = definition;
    this.workspace = workspace;
  }

  abstract int size();

  /** The vector that has a column's value for a position, at {@link #place}. It stays valid. */
  abstract Vector column(int index, int position);

  /** Where a position is in the vectors of its values and results. */
  abstract int place(int position);

  /** Where the positions end that share their vectors with one. */
  abstract int endOfVector(int position);

  /** An array of zeros, valid while one function is computed. */
  abstract PagedInts newInts(int size);

  /** How many of some things a leaf must stand for, so that their tree fits the heap. */
  abstract int leafSize(int count);

  /**
   * Gives all positions in the order of some columns, and those that are equal in their own. The
   * first of each run of equals is given as its complement.
   */
  abstract void sortBy(int[] columns, List<SortOrder> orders, IntConsumer positions);

  final int partitions() {
    return starts.size() - 1;
  }

  final boolean isNull(int column, int position) {
    return column(column, position).isNull(place(position));
  }

  /** Sets place {@code at} of {@code out} to a column's value for a position. */
  final void copy(int column, int position, Vector out, int at) {
    out.copy(at, column(column, position), place(position));
  }

  /** Puts the vectors of some columns for a position into an array, and returns that. */
  final Vector[] columns(int[] indexes, int position, Vector[] into) {
    for (int i = 0; i < indexes.length; i++) {
      into[i] = column(indexes[i], position);
    }
    return into;
  }

  /** The end of the rows that equal that at a position in some columns, but at most {@code end}. */
  final int endOfEquals(int[] columns, int position, int end) {
    for (int after = position + 1; after < end; after++) {
      for (int index : columns) {
        Vector values = column(index, after);
        if (Values.compare(column(index, after - 1), place(after - 1), values, place(after)) != 0) {
          return after;
        }
      }
    }
    return end;
  }

  /** The end of the rows that sort as equal to that at a position, but at most {@code end}. */
  final int endOfPeers(int position, int end) {
    return endOfEquals(definition.orderBy(), position, end);
  }

  /**
   * The first position from {@code from} up to {@code to} whose only sort key comes after a value
   * or, if {@code inclusive}, is equal to it.
   */
  final int firstFrom(Vector values, int at, boolean inclusive, int from, int to) {
    int key = definition.orderBy()[0];
    SortOrder order = definition.orders().get(0);
    int least = inclusive ? 0 : 1;
    return Search.first(
        from,
        to,
        position -> order.compare(column(key, position), place(position), values, at) >= least);
  }
}
