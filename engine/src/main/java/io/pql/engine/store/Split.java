package io.pql.engine.store;

import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;

/**
 * A range of a {@link Dataset}'s traces, with their events: the part of a plan that one worker
 * runs.
 *
 * <p>Splits share only the plan and the logs, which are immutable, so they can run on different
 * threads. The rows of consecutive splits, one after the other, are the rows of the whole; where a
 * plan aggregates, each split has its own accumulators, and those merge.
 *
 * @param endTrace one more than the last trace; the last split has no end
 * @param firstLog those before it are left out, and must have no traces
 */
public record Split(int firstTrace, int endTrace, int firstLog) {
  public static final Split WHOLE = new Split(0, Integer.MAX_VALUE, 0);

  /** Work on no more rows than this is not worth another thread. */
  public static final int LEAST_ROWS = 1 << 14;

  private static final int MOST_PARTS = 256;
  private static final int COARSENESS = 6;

  /**
   * Into how many parts to cut the work on so many rows. That never depends on the threads, so
   * neither does the order in which floats are added.
   */
  public static int partsOf(long rows) {
    return (int) Math.max(1, Math.min(MOST_PARTS, (rows + LEAST_ROWS - 1) / LEAST_ROWS));
  }

  /** The splits that the threads of one JVM share out. */
  public static List<Split> of(Dataset data) {
    return evenly(data, partsOf(data.size(Scope.EVENT)));
  }

  /** Fewer of them, for work that builds its operators and fills their tables anew for each. */
  public static List<Split> forOperators(Dataset data) {
    int events = data.size(Scope.EVENT);
    return evenly(
        data, Math.max(partsOf(events / COARSENESS), Math.min(partsOf(events), COARSENESS)));
  }

  /** At most {@code wanted} splits, and at least one, with about as many events each. */
  public static List<Split> evenly(Dataset data, int wanted) {
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    int events = data.size(Scope.EVENT);
    List<Split> splits = new ArrayList<>();
    int first = 0;
    for (int i = 1; i < wanted && events > 0; i++) {
      int end = Dataset.owner(starts, (int) ((long) events * i / wanted), 0);
      if (end > first) {
        splits.add(new Split(first, end, 0));
        first = end;
      }
    }
    splits.add(new Split(first, Integer.MAX_VALUE, 0));
    return splits;
  }

  public boolean isWhole() {
    return firstTrace == 0 && endTrace == Integer.MAX_VALUE && firstLog == 0;
  }

  /** The first of this split's traces or events. */
  public int first(Dataset data, Scope scope) {
    return rowAt(firstTrace, data, scope);
  }

  /** One more than the last of this split's traces or events. */
  public int end(Dataset data, Scope scope) {
    return rowAt(endTrace, data, scope);
  }

  private static int rowAt(int trace, Dataset data, Scope scope) {
    int bounded = Math.min(trace, data.size(Scope.TRACE));
    return scope == Scope.TRACE ? bounded : data.starts(Scope.TRACE, Scope.EVENT)[bounded];
  }

  /** Whether a log has a trace here. One without traces belongs where its first would be. */
  public boolean touches(Dataset data, int log) {
    int[] firstTraces = data.firstRows(Scope.TRACE);
    return log >= firstLog
        && firstTraces[log] < endTrace
        && Math.max(firstTraces[log + 1], firstTraces[log] + 1) > firstTrace;
  }
}
