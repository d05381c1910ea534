package io.pql.engine.tables;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Slots;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.FieldKeys;
import io.pql.engine.store.Column;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.IntList;
import io.pql.engine.value.ValueIds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pairs start and complete events. Instances are in the order of their first events. Immutable. */
final class Instances {
  static final int NONE = -1;

  private enum Transition {
    START,
    COMPLETE,
    OTHER
  }

  private final IntList firstEvents = new IntList();
  private final IntList lastEvents = new IntList();

  Instances(Field activity, Fields fields, Worker worker) {
    Dataset data = worker.data();
    FieldKeys activities = new FieldKeys(activity, worker);
    FieldKeys transitions =
        new FieldKeys(fields.standard(Scope.EVENT, StandardAttribute.TRANSITION), worker);
    EventStream labels =
        new EventStream(data, fields.standard(Scope.EVENT, StandardAttribute.INSTANCE));
    List<Transition> meanings = new ArrayList<>();
    Pairing pairing = new Pairing(data);
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    int[] activityKeys = new int[Rows.BATCH];
    int[] transitionKeys = new int[Rows.BATCH];
    Rows batch = new Rows();
    for (int event = 0, trace = 0; event < data.size(Scope.EVENT); ) {
      batch.clear().addRange(event, data.size(Scope.EVENT));
      activities.assign(batch, activityKeys, 0);
      transitions.assign(batch, transitionKeys, 0);
      for (int i = 0; i < batch.size(); i++, event++) {
        if (event >= starts[trace + 1]) {
          trace = Dataset.owner(starts, event, trace);
          pairing.startTrace();
        }
        if (transitionKeys[i] == meanings.size()) {
          meanings.add(meaningOf(transitions.text(transitionKeys[i])));
        }
        pairing.add(event, meanings.get(transitionKeys[i]), activityKeys[i], labels);
      }
    }
  }

  /** Whether any event may be a start, which the dictionaries tell without a scan. */
  static boolean hasStarts(Dataset data, Fields fields) {
    Field transition = fields.standard(Scope.EVENT, StandardAttribute.TRANSITION);
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      Column column = transition.column(log);
      for (int code = 0; column != null && code < column.dictionary().size(); code++) {
        if (meaningOf(column.dictionary().text(code)) == Transition.START) {
          return true;
        }
      }
    }
    return false;
  }

  /** Null for an event without a transition. */
  private static @Nullable Transition meaningOf(@Nullable String text) {
    return text == null
        ? null
        : text.equalsIgnoreCase("start")
            ? Transition.START
            : text.equalsIgnoreCase("complete") ? Transition.COMPLETE : Transition.OTHER;
  }

  /** The starts of the current trace, with a list for each activity of those that are open. */
  private final class Pairing {
    private final ValueIds labelIds;
    private final IntList instances = new IntList();
    private final IntList labelOf = new IntList();
    private final IntList activityOf = new IntList();
    private final IntList next = new IntList();

    // By activity; one more than the start, or zero.
    private int[] heads = {};
    private int[] tails = {};

    Pairing(Dataset data) {
      labelIds = new ValueIds(data.dictionaries());
    }

    void startTrace() {
      for (int start = 0; start < activityOf.size(); start++) {
        heads[activityOf.get(start)] = 0;
      }
      instances.truncate(0);
      labelOf.truncate(0);
      activityOf.truncate(0);
      next.truncate(0);
      labelIds.clear();
    }

    void add(int event, @Nullable Transition transition, int activity, EventStream labels) {
      heads = Slots.reserve(heads, activity + 1);
      tails = Slots.reserve(tails, activity + 1);
      if (transition == Transition.START) {
        open(activity, label(event, labels));
      } else if (transition == Transition.OTHER
          || (transition != null
              && heads[activity] != 0
              && close(activity, label(event, labels), event))) {
        return;
      }
      firstEvents.add(event);
      lastEvents.add(transition == Transition.START ? NONE : event);
    }

    private int label(int event, EventStream labels) {
      int slot = labels.slot(event);
      return labels.values().isNull(slot) ? NONE : labelIds.idOf(labels.values(), slot);
    }

    private void open(int activity, int label) {
      instances.add(firstEvents.size());
      labelOf.add(label);
      activityOf.add(activity);
      next.add(0);
      if (heads[activity] == 0) {
        heads[activity] = next.size();
      } else {
        next.array()[tails[activity] - 1] = next.size();
      }
      tails[activity] = next.size();
    }

    private boolean close(int activity, int label, int event) {
      for (int link = heads[activity], before = 0;
          link != 0;
          before = link, link = next.get(link - 1)) {
        if (label == NONE || labelOf.get(link - 1) == NONE || labelOf.get(link - 1) == label) {
          lastEvents.array()[instances.get(link - 1)] = event;
          (before == 0 ? heads : next.array())[before == 0 ? activity : before - 1] =
              next.get(link - 1);
          tails[activity] = tails[activity] == link ? before : tails[activity];
          return true;
        }
      }
      return false;
    }
  }

  int size() {
    return firstEvents.size();
  }

  int firstEvent(int instance) {
    return firstEvents.get(instance);
  }

  /** {@link #NONE} if it never completes; the first event if that is the only one. */
  int lastEvent(int instance) {
    return lastEvents.get(instance);
  }

  /** The first instance that starts with or after an event. */
  int firstFrom(int event) {
    int found = Arrays.binarySearch(firstEvents.array(), 0, size(), event);
    return found < 0 ? -found - 1 : found;
  }
}
