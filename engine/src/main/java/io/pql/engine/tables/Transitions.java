package io.pql.engine.tables;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Cancellation;
import io.pql.engine.analysis.Field;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.SequenceIds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;

/** Counts each log's activities and pairs of neighbours. Events without a name are in neither. */
final class Transitions {
  private static final int NO_ACTIVITY = -1;

  /** The events of one activity, or those of them that come right after another. */
  static final class Tally {
    final int log;
    final String from;
    final String to;
    long count;
    long traces;
    private int lastTrace = -1;
    private long timed;
    private double millis;

    Tally(int log, String from, String to) {
      this.log = log;
      this.from = from;
      this.to = to;
    }

    /** NaN if no pair had both its timestamps. */
    double meanSeconds() {
      return millis / timed / 1000;
    }
  }

  /** The tallies of one table, in the order they first appear. */
  private final class Tallies {
    final SequenceIds ids = new SequenceIds();
    final List<Tally> rows = new ArrayList<>();
    final int[] key = new int[3];

    Tally count(int log, int from, int to, int trace) {
      key[0] = log;
      key[1] = from;
      key[2] = to;
      int id = ids.idOf(key, 0, key.length);
      if (id == rows.size()) {
        rows.add(
            new Tally(
                log,
                from == NO_ACTIVITY ? "" : requireNonNull(names.name(from)),
                requireNonNull(names.name(to))));
      }
      Tally tally = rows.get(id);
      tally.count++;
      tally.traces += tally.lastTrace == trace ? 0 : 1;
      tally.lastTrace = trace;
      return tally;
    }
  }

  private final Activities names;
  private final EventStream times;
  private final Tallies activities = new Tallies();
  private final Tallies pairs = new Tallies();

  Transitions(Dataset data, Field name, Field time, Cancellation cancellation) {
    names = new Activities(data, name);
    times = new EventStream(data, time);
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    int log = 0;
    for (int trace = 0; trace < starts.length - 1; trace++) {
      cancellation.check();
      log = Dataset.owner(data.firstRows(Scope.TRACE), trace, log);
      countTrace(log, trace, starts[trace], starts[trace + 1]);
    }
  }

  private void countTrace(int log, int trace, int from, int to) {
    int previous = NO_ACTIVITY;
    boolean previousTimed = false;
    long previousTime = 0;
    for (int event = from; event < to; event++) {
      int activity = names.of(event);
      if (names.name(activity) == null) {
        previous = NO_ACTIVITY;
        continue;
      }
      activities.count(log, NO_ACTIVITY, activity, trace);
      int slot = times.slot(event);
      boolean timed = !times.values().isNull(slot);
      if (previous != NO_ACTIVITY) {
        Tally pair = pairs.count(log, previous, activity, trace);
        if (timed && previousTimed) {
          pair.timed++;
          pair.millis += (double) (times.values().bits[slot] - previousTime);
        }
      }
      previous = activity;
      previousTimed = timed;
      previousTime = times.values().bits[slot];
    }
  }

  List<Tally> activities() {
    return activities.rows;
  }

  List<Tally> pairs() {
    return pairs.rows;
  }
}
