package io.pql.engine.operator;

import io.pql.engine.expr.Slots;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.PairIds;
import io.pql.engine.value.ValueIds;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/**
 * Numbers the distinct combinations of some keys from 0, in the order they first appear. Null is a
 * key like any other. Without keys there is one group, even of no rows.
 */
public final class GroupOperator {
  public static final int ABSENT = ValueIds.ABSENT;

  private final ValueIds[] values;

  /** Entry {@code k} pairs the number of the keys up to {@code k} with that of the next key. */
  private final PairIds[] pairs;

  private int[] nextIds = {};

  public GroupOperator(int keys, Dictionaries dictionaries) {
    values = new ValueIds[keys];
    pairs = new PairIds[Math.max(0, keys - 1)];
    for (int k = 0; k < keys; k++) {
      values[k] = new ValueIds(dictionaries);
      if (k > 0) {
        pairs[k - 1] = new PairIds();
      }
    }
  }

  public int size() {
    return pairs.length > 0
        ? pairs[pairs.length - 1].size()
        : values.length > 0 ? values[0].size() : 1;
  }

  /**
   * Puts the group of each of the first {@code count} rows into {@code groups}, from {@code at} on.
   */
  public void assign(Vector[] keys, int count, int[] groups, int at) {
    if (keys.length == 0) {
      Arrays.fill(groups, at, at + count, 0);
      return;
    }
    values[0].idsOf(keys[0], count, groups, at);
    for (int k = 1; k < keys.length; k++) {
      nextIds = Slots.reserve(nextIds, count);
      values[k].idsOf(keys[k], count, nextIds, 0);
      pairs[k - 1].idsOf(groups, at, nextIds, count);
    }
  }

  /** The group of a row, or {@link #ABSENT}; none is added. */
  public int find(Vector[] keys, int i) {
    int group = keys.length == 0 ? 0 : values[0].find(keys[0], i);
    for (int k = 1; k < keys.length && group != ABSENT; k++) {
      int value = values[k].find(keys[k], i);
      group = value == ABSENT ? ABSENT : pairs[k - 1].find(group, value);
    }
    return group;
  }

  /** Sets place {@code at} of {@code out} to one key of a group. */
  public void key(int key, int group, Vector out, int at) {
    int id = group;
    for (int k = pairs.length - 1; k >= key; k--) {
      id = pairs[k].first(id);
    }
    out.copy(at, values[key].values(), key == 0 ? id : pairs[key - 1].second(id));
  }

  /**
   * Adds the groups of another worker, and returns the number that each has here. Merging
   * consecutive splits in order numbers the groups as one pass would.
   */
  public int[] merge(GroupOperator other) {
    Vector[] keys = new Vector[values.length];
    for (int k = 0; k < keys.length; k++) {
      keys[k] = new Vector(other.size(), values[k].values().dictionaries());
      for (int group = 0; group < other.size(); group++) {
        other.key(k, group, keys[k], group);
      }
    }
    int[] groups = new int[other.size()];
    assign(keys, groups.length, groups, 0);
    return groups;
  }

  public void clear() {
    for (ValueIds ids : values) {
      ids.clear();
    }
    for (PairIds ids : pairs) {
      ids.clear();
    }
  }

  /** Roughly the heap that it takes. */
  public long bytes() {
    long bytes = 0;
    for (int k = 0; k < values.length; k++) {
      bytes += values[k].bytes() + (k == 0 ? 0 : pairs[k - 1].bytes());
    }
    return bytes;
  }
}
