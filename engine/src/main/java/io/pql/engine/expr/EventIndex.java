package io.pql.engine.expr;

import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.Arrays;

/** The position of each event in its trace, from 1. */
public final class EventIndex implements Evaluator {
  private final int[] starts;
  private int trace;

  public EventIndex(Dataset data) {
    starts = data.starts(Scope.TRACE, Scope.EVENT);
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    Rows events = frame.rows(Variable.EVENT);
    if (events.isConsecutive() && events.size() > Long.SIZE) {
      count(events.get(0), events.size(), out);
      return;
    }
    for (int i = 0; i < events.size(); i++) {
      trace = Dataset.owner(starts, events.get(i), trace);
      out.set(i, Kinds.INT, events.get(i) - starts[trace] + 1L);
    }
  }

  /**
   * Marks where each trace starts and sums the marks: short runs would defeat branch prediction.
   */
  private void count(int first, int size, Vector out) {
    long[] bits = out.bits;
    Arrays.fill(out.kinds, 0, size, Kinds.INT);
    Arrays.fill(bits, 0, size, 0);
    trace = Dataset.owner(starts, first, trace);
    int start = starts[trace];
    for (; starts[trace + 1] < first + size; trace++) {
      bits[starts[trace + 1] - first] += starts[trace + 1] - starts[trace];
    }
    for (int i = 0; i < size; i++) {
      start += (int) bits[i];
      bits[i] = first + i - start + 1L;
    }
  }
}
