package io.pql.engine.exec;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.analysis.Field;
import io.pql.engine.analysis.Plan;
import io.pql.engine.eval.KeyEncoder;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
import io.pql.engine.value.SequenceIds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Merges the children of each parent into groups, which come in the order of their first members.
 */
final class Grouper {
  private final Dataset data;
  private final Plan.Grouping grouping;
  private final boolean alwaysByPosition;
  private final Children children;
  private final Cancellation cancellation;
  private final List<KeyEncoder> encoders = new ArrayList<>();

  /** By key: one more than the number of the last group with it, counted through all calls. */
  private int[] lastGroup = {};

  private int groupsSoFar;

  Grouper(Dataset data, Plan.Grouping grouping, Children children, Cancellation cancellation) {
    this.data = data;
    this.grouping = grouping;
    this.alwaysByPosition = grouping.byPosition().cardinality() == data.size(Scope.LOG);
    this.children = children;
    this.cancellation = cancellation;
    for (Field key : grouping.keys()) {
      encoders.add(new KeyEncoder(data, key));
    }
  }

  /**
   * Groups nodes that have one member each.
   *
   * @param listStarts where the children of each single component start among them
   */
  Nodes group(Nodes singles, int[] listStarts) {
    if (grouping.whole()) {
      int[] oneEach = new int[singles.bounds.length];
      Arrays.setAll(oneEach, parent -> parent);
      return singles.with(oneEach, singles.members, singles.bounds);
    }
    boolean pooled = singles.parents != null && singles.parents.starts != null;
    if (grouping.isNone() || (!pooled && (alwaysByPosition || hasUniqueKey(singles.scope)))) {
      return singles;
    }
    int[] keys = grouping.byPosition().isEmpty() ? null : positions(singles, listStarts);
    for (int i = 0; i < encoders.size(); i++) {
      Scope source = grouping.keys().get(i).scope();
      int[] part =
          source == singles.scope
              ? encoders.get(i).encode(singles.members, singles.size(), cancellation)
              : sequences(singles, source, encoders.get(i));
      keys = keys == null ? part : combine(keys, part);
    }
    return byKeys(singles, requireNonNull(keys));
  }

  /** Whether some key differs between any two components of a log, as case names do. */
  private boolean hasUniqueKey(Scope scope) {
    for (Field key : grouping.keys()) {
      boolean unique = scope != Scope.LOG && key.scope() == scope;
      for (int log = 0; unique && log < key.logCount(); log++) {
        Column column = key.column(log);
        unique = column != null && column.unique();
      }
      if (unique) {
        return true;
      }
    }
    return false;
  }

  /** Each node's place in its list, from 1; 0 in a log whose nodes do not merge by position. */
  private int[] positions(Nodes singles, int[] listStarts) {
    int[] positions = new int[listStarts[listStarts.length - 1]];
    int log = 0;
    for (int list = 0; list + 1 < listStarts.length; list++) {
      int start = listStarts[list];
      int end = listStarts[list + 1];
      if (start < end) {
        log = Dataset.owner(data.firstRows(singles.scope), singles.members[start], log);
      }
      for (int i = grouping.byPosition().get(log) ? start : end; i < end; i++) {
        positions[i] = i - start + 1;
      }
    }
    return positions;
  }

  /** A key for each node that stands for the list of its descendants' values. */
  private int[] sequences(Nodes singles, Scope source, KeyEncoder encoder) {
    SequenceIds ids = new SequenceIds();
    int[] keys = new int[singles.size()];
    int from = 0;
    while (from < keys.length) {
      int to = children.windowEnd(singles, from, source);
      Children.Lists lists = children.descendants(singles.scope, source, singles.members, from, to);
      int[] values = encoder.encode(lists.rows(), lists.size(), cancellation);
      for (int node = from; node < to; node++) {
        keys[node] = ids.idOf(values, lists.starts()[node - from], lists.starts()[node - from + 1]);
      }
      from = to;
    }
    return keys;
  }

  private static int[] combine(int[] first, int[] second) {
    SequenceIds ids = new SequenceIds();
    int[] pair = new int[2];
    for (int i = 0; i < first.length; i++) {
      pair[0] = first[i];
      pair[1] = second[i];
      first[i] = ids.idOf(pair, 0, 2);
    }
    return first;
  }

  /** A counting sort, which turns {@code keys} into the number of each row's group on the way. */
  private Nodes byKeys(Nodes singles, int[] keys) {
    int[] bounds = new int[singles.bounds.length];
    IntList sizes = new IntList();
    for (int parent = 0; parent < singles.parentCount(); parent++) {
      for (int i = singles.bounds[parent]; i < singles.bounds[parent + 1]; i++) {
        if (keys[i] >= lastGroup.length) {
          lastGroup = Arrays.copyOf(lastGroup, keys[i] + keys[i] / 2 + 1);
        }
        if (lastGroup[keys[i]] <= groupsSoFar + bounds[parent]) {
          sizes.add(0);
          lastGroup[keys[i]] = groupsSoFar + sizes.size();
        }
        keys[i] = lastGroup[keys[i]] - 1 - groupsSoFar;
        sizes.array()[keys[i]]++;
      }
      bounds[parent + 1] = sizes.size();
    }
    groupsSoFar += sizes.size();
    // Entry g + 1 starts as the start of group g, and has become its end once the group is filled.
    int[] starts = new int[sizes.size() + 1];
    for (int group = 1; group < sizes.size(); group++) {
      starts[group + 1] = starts[group] + sizes.get(group - 1);
    }
    int[] members = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      members[starts[keys[i] + 1]++] = singles.members[i];
    }
    return singles.with(bounds, members, starts);
  }
}
