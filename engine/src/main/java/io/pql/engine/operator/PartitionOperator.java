package io.pql.engine.operator;

import io.pql.engine.expr.Slots;
import io.pql.engine.value.IntList;

/** Brings the rows of each group together, within each parent and without changing their order. */
public final class PartitionOperator {
  /**
   * Rows by group. The groups come in the order of their first members.
   *
   * @param bounds parent {@code p} has the groups from entry p up to entry p + 1
   * @param starts group {@code g} has the members from entry g up to entry g + 1
   */
  public record Groups(int[] bounds, int[] starts, int[] members) {}

  /** By key: one more than the number of the last group with it, counted through all calls. */
  private long[] lastGroup = {};

  private long groupsSoFar;

  /**
   * A counting sort.
   *
   * @param keys small numbers, one for each row; each is replaced by the number of its group
   * @param parentStarts parent {@code p} has the rows from entry p up to entry p + 1
   */
  public Groups partition(int[] rows, int[] keys, int[] parentStarts) {
    int[] bounds = new int[parentStarts.length];
    IntList sizes = new IntList();
    for (int parent = 0; parent + 1 < parentStarts.length; parent++) {
      for (int i = parentStarts[parent]; i < parentStarts[parent + 1]; i++) {
        keys[i] = count(keys[i], bounds[parent], sizes);
      }
      bounds[parent + 1] = sizes.size();
    }
    groupsSoFar += sizes.size();
    // Entry g + 1 starts as the start of group g, and has become its end once the group is filled.
    int[] starts = new int[sizes.size() + 1];
    for (int group = 1; group < sizes.size(); group++) {
      starts[group + 1] = starts[group] + sizes.get(group - 1);
    }
    int[] members = new int[parentStarts[parentStarts.length - 1]];
    for (int i = 0; i < members.length; i++) {
      members[starts[keys[i] + 1]++] = rows[i];
    }
    return new Groups(bounds, starts, members);
  }

  /**
   * Counts a row in its group, and returns that. A method of its own is compiled after hundreds of
   * rows, but a loop only after tens of thousands.
   */
  private int count(int key, int firstOfParent, IntList sizes) {
    if (key >= lastGroup.length) {
      lastGroup = Slots.reserve(lastGroup, key + 1);
    }
    if (lastGroup[key] <= groupsSoFar + firstOfParent) {
      sizes.add(0);
      lastGroup[key] = groupsSoFar + sizes.size();
    }
    int group = (int) (lastGroup[key] - 1 - groupsSoFar);
    sizes.array()[group]++;
    return group;
  }
}
