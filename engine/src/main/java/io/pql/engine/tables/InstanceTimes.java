package io.pql.engine.tables;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Slots;
import io.pql.engine.expr.Term;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.Arrays;

/** When activity instances start and end, and how long they take and wait. Belongs to one pass. */
final class InstanceTimes {
  private static final long NO_TIME = Long.MIN_VALUE;

  private final Dataset data;
  private final Instances instances;
  private final FieldReader times;
  private final FieldReader ownStarts;
  private final Vector cell;

  /** The ends of the instances of one trace, sorted. */
  private long[] ends = {};

  private int endCount;
  private int trace = -1;

  /** {@code ownStart} is where an event that is an instance by itself may have its start. */
  InstanceTimes(Dataset data, Instances instances, Field time, Field ownStart) {
    this.data = data;
    this.instances = instances;
    this.times = new FieldReader(data, Term.Read.of(time));
    this.ownStarts = new FieldReader(data, Term.Read.of(ownStart));
    this.cell = data.newVector(1);
  }

  private long read(FieldReader reader, int event) {
    if (event == Instances.NONE) {
      return NO_TIME;
    }
    reader.read(event, cell);
    return cell.kinds[0] == Kinds.DATE ? cell.bits[0] : NO_TIME;
  }

  private long startOf(int instance) {
    int event = instances.firstEvent(instance);
    long own = event == instances.lastEvent(instance) ? read(ownStarts, event) : NO_TIME;
    return own == NO_TIME ? read(times, event) : own;
  }

  private long endOf(int instance) {
    return read(times, instances.lastEvent(instance));
  }

  void start(int instance, Vector out, int at) {
    putTime(startOf(instance), out, at);
  }

  void end(int instance, Vector out, int at) {
    putTime(endOf(instance), out, at);
  }

  void service(int instance, Vector out, int at) {
    putSeconds(startOf(instance), endOf(instance), out, at);
  }

  /** From the latest end of another instance of the trace that is not after this one's start. */
  void waiting(int instance, Vector out, int at) {
    enterTraceOf(instance);
    long start = startOf(instance);
    int low = 0;
    for (int high = endCount; low < high; ) {
      int middle = (low + high) >>> 1;
      if (ends[middle] <= start) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    int latest = low > 0 && ends[low - 1] == endOf(instance) ? low - 2 : low - 1;
    putSeconds(latest < 0 ? NO_TIME : ends[latest], start, out, at);
  }

  private void enterTraceOf(int instance) {
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    int owner = Dataset.owner(starts, instances.firstEvent(instance), Math.max(trace, 0));
    if (owner != trace) {
      trace = owner;
      int first = instances.firstFrom(starts[trace]);
      endCount = instances.firstFrom(starts[trace + 1]) - first;
      ends = Slots.reserve(ends, endCount);
      for (int i = 0; i < endCount; i++) {
        ends[i] = endOf(first + i);
      }
      Arrays.sort(ends, 0, endCount);
    }
  }

  private static void putTime(long time, Vector out, int at) {
    out.set(at, time == NO_TIME ? Kinds.NULL : Kinds.DATE, time);
  }

  private static void putSeconds(long from, long to, Vector out, int at) {
    out.setFloat(at, from == NO_TIME || to == NO_TIME ? Double.NaN : (to - from) / 1000.0);
  }
}
