package io.pql.engine.language.pql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Threads;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.FieldKeys;
import io.pql.engine.operator.PartitionOperator;
import io.pql.engine.operator.SharedPartition;
import io.pql.engine.operator.VariantOperator;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.PairIds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Merges the children of each parent into groups, which come in the order of their first members.
 */
final class Grouper {
  private final Dataset data;
  private final Threads threads;
  private final PqlPlan.Grouping grouping;
  private final boolean alwaysByPosition;
  private final Children children;
  private final List<FieldKeys> plainKeys = new ArrayList<>();
  private final Map<Field, VariantOperator> hoistedKeys = new LinkedHashMap<>();
  private final PartitionOperator partitions = new PartitionOperator();

  Grouper(Scope scope, PqlPlan.Grouping grouping, Children children, Worker worker) {
    this.data = worker.data();
    this.threads = worker.threads();
    this.grouping = grouping;
    this.alwaysByPosition = grouping.byPosition().cardinality() == data.size(Scope.LOG);
    this.children = children;
    for (Field key : grouping.keys()) {
      if (key.scope() == scope) {
        plainKeys.add(new FieldKeys(key, worker));
      } else {
        hoistedKeys.put(key, new VariantOperator(key, worker));
      }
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
    for (FieldKeys key : plainKeys) {
      keys = combine(keys, key.of(singles.members, singles.size()));
    }
    for (Map.Entry<Field, VariantOperator> key : hoistedKeys.entrySet()) {
      keys = combine(keys, variants(singles, listStarts, key.getKey().scope(), key.getValue()));
    }
    PartitionOperator.Groups groups = partition(singles, requireNonNull(keys));
    return singles.with(groups.bounds(), groups.members(), groups.starts());
  }

  private PartitionOperator.Groups partition(Nodes singles, int[] keys) {
    boolean hasOneParent = singles.bounds.length == 2;
    PartitionOperator.Groups shared =
        hasOneParent ? SharedPartition.of(singles.members, keys, singles.size(), threads) : null;
    return shared != null ? shared : partitions.partition(singles.members, keys, singles.bounds);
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
  private int[] variants(Nodes singles, int[] listStarts, Scope source, VariantOperator variants) {
    if (listStarts.length == 2 && children.areRanges(singles, source)) {
      return variants.ofRanges(
          data.starts(singles.scope, source), singles.members[0], singles.size());
    }
    VariantOperator.Lists lists =
        (from, to, wanted, rows, ends) ->
            children.addDescendants(singles, source, from, to, rows, ends);
    long rowCount =
        (long) singles.size() * data.size(source) / Math.max(1, data.size(singles.scope));
    return children.areOrdered()
        ? variants.of(lists, singles.size())
        : variants.ofAll(lists, singles.size(), rowCount);
  }

  private static int[] combine(int @Nullable [] first, int[] second) {
    PairIds ids = new PairIds();
    for (int i = 0; first != null && i < first.length; i++) {
      second[i] = ids.idOf(first[i], second[i]);
    }
    return second;
  }
}
