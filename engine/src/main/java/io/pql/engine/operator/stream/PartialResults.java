package io.pql.engine.operator.stream;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.value.IntList;
import java.util.Arrays;

/**
 * A tree of an aggregate's states over ranges of positions, from which any range is merged in
 * logarithmic time. A node is computed when it is needed, and again if its rows have changed.
 */
final class PartialResults {
  /** Adds the rows of a range of positions to a group. */
  interface Feed {
    void add(int first, int end, Accumulator accumulator, int group);
  }

  private static final int STALE = 0;

  private final Accumulator states;
  private final Feed feed;
  private final int leaf;
  private final IntList rightNodes = new IntList();

  /** Node {@code n} has the children 2n and 2n + 1, and the leaves start here. */
  private final int firstLeaf;

  /** The group that has each node's state. One that is computed again takes a new group. */
  private final int[] groups;

  private int lastGroup;

  /** Over {@code size} positions, with {@code leaf} of them under each leaf. */
  PartialResults(Accumulator states, Feed feed, int size, int leaf) {
    this.states = states;
    this.feed = feed;
    this.leaf = leaf;
    this.firstLeaf = size / leaf + 1;
    this.groups = new int[2 * firstLeaf];
    states.reset(0);
  }

  /** Must be called when a row starts or ceases to count. */
  void changed(int position) {
    for (int node = firstLeaf + position / leaf; node > 0 && groups[node] != STALE; node /= 2) {
      groups[node] = STALE;
    }
  }

  /** Adds a range of positions, in order, to the only group of an accumulator. */
  void addTo(Accumulator result, int first, int end) {
    if (end - first < 4 * leaf) {
      feed.add(first, end, result, 0);
      return;
    } else if (lastGroup > groups.length) {
      // So many have been computed that starting afresh, to free their groups, costs no more.
      Arrays.fill(groups, STALE);
      states.reset(0);
      lastGroup = 0;
    }
    int low = (first + leaf - 1) / leaf;
    int high = end / leaf;
    feed.add(first, low * leaf, result, 0);
    rightNodes.truncate(0);
    for (int left = firstLeaf + low, right = firstLeaf + high;
        left < right;
        left /= 2, right /= 2) {
      if (left % 2 == 1) {
        result.merge(0, states, groupOf(left++));
      }
      if (right % 2 == 1) {
        rightNodes.add(--right);
      }
    }
    for (int i = rightNodes.size() - 1; i >= 0; i--) {
      result.merge(0, states, groupOf(rightNodes.get(i)));
    }
    feed.add(high * leaf, end, result, 0);
  }

  private int groupOf(int node) {
    if (groups[node] == STALE) {
      int group = ++lastGroup;
      states.reserve(group + 1);
      if (node >= firstLeaf) {
        feed.add((node - firstLeaf) * leaf, (node - firstLeaf + 1) * leaf, states, group);
      } else {
        states.merge(group, states, groupOf(2 * node));
        states.merge(group, states, groupOf(2 * node + 1));
      }
      groups[node] = group;
    }
    return groups[node];
  }
}
