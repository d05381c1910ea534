package io.pql.engine.language.match;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Variable;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One side of a comparison that a plain term cannot express. */
interface OperandReader {
  /** Called once for each batch of events, before {@link #at}. */
  void prepare(Frame events);

  /** The values for one event of the batch; valid until the next call. */
  ValueList at(Frame events, int i);

  /** A column of the event being tested. */
  final class Own implements OperandReader {
    private final EventColumn column;
    private final ValueList list;
    private Vector values;

    Own(EventColumn column, Dataset data) {
      this.column = column;
      this.list = new ValueList(data);
      this.values = list.values();
    }

    @Override
    public void prepare(Frame events) {
      values = column.read(events);
    }

    @Override
    public ValueList at(Frame events, int i) {
      return list.set(values, i);
    }
  }

  /** Values that do not depend on the event being tested. */
  final class Shared implements OperandReader {
    private final Supplier<ValueList> source;
    private @Nullable ValueList list;

    Shared(Supplier<ValueList> source) {
      this.source = source;
    }

    @Override
    public void prepare(Frame events) {
      list = source.get();
    }

    @Override
    public ValueList at(Frame events, int i) {
      return requireNonNull(list);
    }
  }

  /** A calculation in which the event being tested has a part. */
  record Calculated(Calculation calculation, List<OperandReader> operands)
      implements OperandReader {
    @Override
    public void prepare(Frame events) {
      for (int k = 0; k < operands.size(); k++) {
        operands.get(k).prepare(events);
      }
    }

    @Override
    public ValueList at(Frame events, int i) {
      for (int k = 0; k < operands.size(); k++) {
        calculation.operands[k] = operands.get(k).at(events, i);
      }
      return calculation.apply();
    }
  }

  /** A value expression that escapes to the event being tested, so is worked out for each. */
  record Correlated(Supplier<ValueList> source, TraceState state, int level)
      implements OperandReader {
    @Override
    public void prepare(Frame events) {}

    @Override
    public ValueList at(Frame events, int i) {
      state.cancellation.check();
      state.subjects[level] = events.rows(Variable.EVENT).get(i);
      return source.get();
    }
  }
}
