package io.pql.engine.tables;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Variable;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;

/** The earliest and latest timestamp of each trace, and the time between them. */
public final class TimeSpan implements Evaluator {
  /** Which of the three is wanted. */
  public enum Part {
    START,
    END,
    SECONDS
  }

  /** Those of one log's traces. A trace without a timestamp ends before it starts. */
  private record OfLog(long[] earliest, long[] latest) {}

  private final Dataset data;
  private final EventStream times;
  private final Part part;

  TimeSpan(Dataset data, Field time, Part part) {
    this.data = data;
    this.times = new EventStream(data, time);
    this.part = part;
  }

  /** The traces must be consecutive, as those of a scan are. */
  @Override
  public void evaluate(Frame frame, Vector out) {
    Rows traces = frame.rows(Variable.TRACE);
    int[] firstTraces = data.firstRows(Scope.TRACE);
    for (int at = 0; at < traces.size(); ) {
      int log = Dataset.owner(firstTraces, traces.get(at), 0);
      OfLog spans = spansOf(log);
      for (int trace = traces.get(at) - firstTraces[log];
          trace < spans.latest.length && at < traces.size();
          trace++, at++) {
        put(spans.earliest[trace], spans.latest[trace], out, at);
      }
    }
  }

  private OfLog spansOf(int log) {
    int[] firstTraces = data.firstRows(Scope.TRACE);
    return data.log(log)
        .derived(OfLog.class, OfLog.class, () -> measure(firstTraces[log], firstTraces[log + 1]));
  }

  /** Appends the milliseconds of a log's traces that have a timestamp, and returns the new end. */
  int millisOf(int log, long[] out, int from) {
    OfLog spans = spansOf(log);
    int at = from;
    for (int trace = 0; trace < spans.latest.length; trace++) {
      long earliest = spans.earliest[trace];
      long latest = spans.latest[trace];
      if (earliest <= latest) {
        out[at++] =
            part == Part.SECONDS ? latest - earliest : part == Part.START ? earliest : latest;
      }
    }
    return at;
  }

  private void put(long earliest, long latest, Vector out, int at) {
    if (earliest > latest) {
      out.kinds[at] = Kinds.NULL;
    } else if (part == Part.SECONDS) {
      out.setFloat(at, (latest - earliest) / 1000.0);
    } else {
      out.set(at, Kinds.DATE, part == Part.START ? earliest : latest);
    }
  }

  private OfLog measure(int from, int to) {
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    OfLog spans = new OfLog(new long[to - from], new long[to - from]);
    for (int trace = from; trace < to; trace++) {
      long earliest = Long.MAX_VALUE;
      long latest = Long.MIN_VALUE;
      for (int event = starts[trace]; event < starts[trace + 1]; event++) {
        int slot = times.slot(event);
        if (!times.values().isNull(slot)) {
          earliest = Math.min(earliest, times.values().bits[slot]);
          latest = Math.max(latest, times.values().bits[slot]);
        }
      }
      spans.earliest[trace - from] = earliest;
      spans.latest[trace - from] = latest;
    }
    return spans;
  }
}
