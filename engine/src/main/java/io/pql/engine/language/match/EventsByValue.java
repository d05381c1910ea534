package io.pql.engine.language.match;

import io.pql.engine.expr.Rows;
import io.pql.engine.expr.ScanFrame;
import io.pql.engine.operator.PartitionOperator;
import io.pql.engine.value.IntList;
import io.pql.engine.value.ValueIds;
import io.pql.grammar.Scope;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The events of the current trace by a value of theirs, so that a join on it need not try them all.
 */
final class EventsByValue {
  private final TraceState state;
  private final OperandReader own;
  private final Supplier<ValueList> wanted;
  private final ScanFrame frame;
  private final ValueIds values;
  private final IntList several = new IntList();
  private PartitionOperator.@Nullable Groups groups;
  private int indexedTrace = -1;

  // The events that were found last, in order.
  private int[] found = {};
  private int from;
  private int to;

  EventsByValue(TraceState state, OperandReader own, Supplier<ValueList> wanted) {
    this.state = state;
    this.own = own;
    this.wanted = wanted;
    this.frame = new ScanFrame(state.data, Scope.EVENT);
    this.values = new ValueIds(state.data.dictionaries());
  }

  /** Finds those of a filter's candidates that have a wanted value. False if it cannot tell. */
  boolean find(EventFilter filter) {
    ValueList list = wanted.get();
    if (list.isList) {
      return false;
    } else if (groups == null || indexedTrace != state.trace) {
      groups = index(filter);
      indexedTrace = state.trace;
    }
    several.truncate(0);
    from = 0;
    to = 0;
    found = groups.members();
    BitSet seen = new BitSet(0);
    for (int i = 0; i < list.size(); i++) {
      int id = values.find(list.values(), i);
      if (id != ValueIds.ABSENT && list.size() == 1) {
        from = groups.starts()[id];
        to = groups.starts()[id + 1];
      } else if (id != ValueIds.ABSENT && !seen.get(id)) {
        seen.set(id);
        several.addAll(found, groups.starts()[id], groups.starts()[id + 1]);
      }
    }
    if (list.size() > 1) {
      found = several.array();
      to = several.size();
      Arrays.sort(found, 0, to);
    }
    return true;
  }

  /** The first event that was found from {@code event} on; beyond all if there is none. */
  int next(int event) {
    int at = Arrays.binarySearch(found, from, to, event);
    at = at < 0 ? -at - 1 : at;
    return at < to ? found[at] : Integer.MAX_VALUE;
  }

  private PartitionOperator.Groups index(EventFilter filter) {
    values.clear();
    IntList events = new IntList();
    IntList ids = new IntList();
    for (int event = filter.nextCandidate(state.firstEvent); event < state.endEvent; ) {
      Rows rows = frame.rows().clear();
      for (; event < state.endEvent && !rows.isFull(); event = filter.nextCandidate(event + 1)) {
        rows.add(event);
      }
      own.prepare(frame);
      for (int i = 0; i < rows.size(); i++) {
        ValueList value = own.at(frame, i);
        if (!value.isList && value.size() == 1) {
          events.add(rows.get(i));
          ids.add(values.idOf(value.values(), 0));
        }
      }
    }
    return new PartitionOperator()
        .partition(events.array(), ids.array(), new int[] {0, events.size()});
  }
}
