package io.pql.engine.operator;

import io.pql.engine.expr.Slots;
import io.pql.engine.value.PairIds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Counts activities and their direct successions. It is fed the events of one trace after another,
 * with activities as small numbers.
 */
public final class DirectlyFollowsOperator {
  /** Stands for the start of a trace before its first activity, and for its end after the last. */
  public static final int BOUNDARY = -1;

  /** The time of an event that has none. */
  public static final long NO_TIME = Long.MIN_VALUE;

  /** The events of one activity, or those of them that come right after another. */
  public static final class Tally {
    public final int from;
    public final int to;
    private long count;
    private long traces;
    private long lastTrace = -1;
    private long timed;
    private double millis;
    private long[] gaps = {};

    private Tally(int from, int to) {
      this.from = from;
      this.to = to;
    }

    public long count() {
      return count;
    }

    /** How many traces it occurs in. */
    public long traces() {
      return traces;
    }

    /** The mean time from the one event to the other; NaN if no pair had both its timestamps. */
    public double meanSeconds() {
      return millis / (double) timed / 1000;
    }

    /** The median of those times, if they were kept; otherwise NaN. */
    public double medianSeconds() {
      if (gaps.length == 0) {
        return Double.NaN;
      }
      int count = (int) timed;
      Arrays.sort(gaps, 0, count);
      return (gaps[(count - 1) / 2] + gaps[count / 2]) / 2000.0;
    }
  }

  private final class Tallies {
    final PairIds ids = new PairIds();
    final List<Tally> all = new ArrayList<>();

    Tally of(int from, int to) {
      int id = ids.idOf(from - BOUNDARY, to - BOUNDARY);
      if (id == all.size()) {
        all.add(new Tally(from, to));
      }
      return all.get(id);
    }

    void merge(Tallies other, int[] ours) {
      for (Tally theirs : other.all) {
        Tally tally =
            of(
                theirs.from == BOUNDARY ? BOUNDARY : ours[theirs.from],
                theirs.to == BOUNDARY ? BOUNDARY : ours[theirs.to]);
        tally.count += theirs.count;
        tally.traces += theirs.traces;
        tally.timed += theirs.timed;
        tally.millis += theirs.millis;
      }
    }

    Tally count(int from, int to) {
      Tally tally = of(from, to);
      tally.count++;
      tally.traces += tally.lastTrace == trace ? 0 : 1;
      tally.lastTrace = trace;
      return tally;
    }
  }

  private final Tallies activities = new Tallies();
  private final Tallies successions = new Tallies();
  private long trace;
  private final boolean keepsGaps;
  private int previous = BOUNDARY;
  private long previousTime = NO_TIME;

  /** {@code keepsGaps} tells whether to hold the time of every succession, for medians. */
  public DirectlyFollowsOperator(boolean keepsGaps) {
    this.keepsGaps = keepsGaps;
  }

  public void startTrace() {
    interrupt();
    trace++;
  }

  public void add(int activity, long time) {
    activities.count(BOUNDARY, activity);
    Tally pair = successions.count(previous, activity);
    if (time != NO_TIME && previousTime != NO_TIME) {
      if (keepsGaps) {
        pair.gaps = Slots.reserve(pair.gaps, (int) pair.timed + 1);
        pair.gaps[(int) pair.timed] = time - previousTime;
      }
      pair.timed++;
      pair.millis += (double) (time - previousTime);
    }
    previous = activity;
    previousTime = time;
  }

  /** Ends a sequence: the next event follows none. Must also be called after the last event. */
  public void interrupt() {
    if (previous != BOUNDARY) {
      successions.count(previous, BOUNDARY);
    }
    previous = BOUNDARY;
    previousTime = NO_TIME;
  }

  /**
   * Adds what another has counted in later traces. Neither may keep gaps.
   *
   * @param ours the number here of each of its activities
   */
  public void merge(DirectlyFollowsOperator other, int[] ours) {
    activities.merge(other.activities, ours);
    successions.merge(other.successions, ours);
  }

  /** Each activity, as {@link Tally#to}, in the order they first appeared. */
  public List<Tally> activities() {
    return activities.all;
  }

  /** Each pair, those with a {@link #BOUNDARY} included, in the order they first appeared. */
  public List<Tally> successions() {
    return successions.all;
  }
}
