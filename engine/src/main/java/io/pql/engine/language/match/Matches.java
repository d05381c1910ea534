package io.pql.engine.language.match;

import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.PartitionOperator;
import io.pql.engine.operator.SortOperator;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Vector;
import io.pql.grammar.match.MatchPattern;
import java.util.Arrays;

/** The matches of one statement in one trace, and the selectors that shape them. Reused. */
final class Matches {

  /** The events of all matches, match after match. */
  private final IntList events = new IntList();

  /** Where each match ends among the events. */
  private final IntList ends = new IntList();

  /** Starts with one match of the passing events, or with none if no event passes. */
  void reset(EventFilter filter, MatchPlan.Demand demand) {
    events.truncate(0);
    filter.select(events, demand);
    merge(events.size() > 0);
  }

  int count() {
    return ends.size();
  }

  int start(int match) {
    return match == 0 ? 0 : ends.get(match - 1);
  }

  int end(int match) {
    return ends.get(match);
  }

  IntList events() {
    return events;
  }

  /** Makes all events one match if {@code succeeds}, and no match otherwise. */
  void merge(boolean succeeds) {
    ends.truncate(0);
    if (succeeds) {
      ends.add(events.size());
    }
  }

  void apply(MatchPattern.Cardinality cardinality) {
    switch (cardinality) {
      case ALL -> merge(events.size() > 0);
      case ANY -> merge(true);
      case NONE -> {
        boolean none = events.size() == 0;
        events.truncate(0);
        merge(none);
      }
      case EACH -> {
        ends.truncate(0);
        ends.addRange(1, events.size() + 1);
      }
    }
  }

  void take(boolean last, int most) {
    int start = 0;
    int kept = 0;
    for (int match = 0; match < count(); match++) {
      int end = end(match);
      int count = Math.min(most, end - start);
      System.arraycopy(events.array(), last ? end - count : start, events.array(), kept, count);
      kept += count;
      ends.array()[match] = kept;
      start = end;
    }
    events.truncate(kept);
  }

  void order(EventColumn column, SortOperator sort) {
    if (events.size() < 2) {
      return;
    }
    sort.by(column.read(events.array(), 0, events.size()));
    int[] order = new int[events.size()];
    Arrays.setAll(order, place -> place);
    for (int match = 0; match < count(); match++) {
      sort.sort(order, start(match), end(match));
    }
    Arrays.setAll(order, place -> events.get(order[place]));
    System.arraycopy(order, 0, events.array(), 0, order.length);
  }

  /** Splits each match by a column; the parts come in the order of their first events. */
  void group(EventColumn column, GroupOperator keys, PartitionOperator partitions) {
    int[] ids = new int[events.size()];
    keys.clear();
    keys.assign(new Vector[] {column.read(events.array(), 0, ids.length)}, ids.length, ids, 0);
    int[] matchStarts = new int[count() + 1];
    System.arraycopy(ends.array(), 0, matchStarts, 1, count());
    PartitionOperator.Groups groups = partitions.partition(events.array(), ids, matchStarts);
    System.arraycopy(groups.members(), 0, events.array(), 0, groups.members().length);
    ends.truncate(0);
    ends.addAll(groups.starts(), 1, groups.starts().length);
  }
}
