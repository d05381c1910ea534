package io.pql.engine.match;

import io.pql.engine.eval.IndexSort;
import io.pql.engine.value.IntList;
import io.pql.engine.value.ValueIds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import io.pql.grammar.MatchBlock;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/** The matches of one statement in one trace, and the selectors that shape them. Reused. */
final class Matches {
  private final TraceState state;

  /** The events of all matches, match after match. */
  private final IntList events = new IntList();

  /** Where each match ends among the events. */
  private final IntList ends = new IntList();

  Matches(TraceState state) {
    this.state = state;
  }

  /** Starts with one match of the passing events, or with none if no event passes. */
  void reset(EventFilter filter, int enough) {
    events.truncate(0);
    filter.select(events, enough);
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

  void apply(MatchBlock.Cardinality cardinality) {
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

  void order(EventColumn column, boolean descending) {
    if (events.size() > 1) {
      Vector values = column.read(events.array(), 0, events.size());
      int sign = descending ? -1 : 1;
      sortEachMatch((a, b) -> sign * Values.compare(values, a, values, b));
    }
  }

  /** Splits each match by a column; the parts come in the order of their first events. */
  void group(EventColumn column) {
    Vector values = column.read(events.array(), 0, events.size());
    int[] groups = new int[events.size()];
    int total = 0;
    for (int match = 0; match < count(); match++) {
      ValueIds ids = new ValueIds(state.data.dictionaries());
      for (int i = start(match); i < end(match); i++) {
        groups[i] = total + ids.idOf(values, i);
      }
      total += ids.size();
    }
    int[] order = sortEachMatch((a, b) -> Integer.compare(groups[a], groups[b]));
    ends.truncate(0);
    for (int i = 1; i <= order.length; i++) {
      if (i == order.length || groups[order[i]] != groups[order[i - 1]]) {
        ends.add(i);
      }
    }
  }

  /** Returns, for each new place, the place that its event had before. */
  private int[] sortEachMatch(IntBinaryOperator comparator) {
    int[] order = new int[events.size()];
    Arrays.setAll(order, place -> place);
    IndexSort sort = new IndexSort(comparator, state.cancellation);
    for (int match = 0; match < count(); match++) {
      sort.sort(order, start(match), end(match));
    }
    int[] before = events.toArray();
    for (int i = 0; i < order.length; i++) {
      events.array()[i] = before[order[i]];
    }
    return order;
  }
}
