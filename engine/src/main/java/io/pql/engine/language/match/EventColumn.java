package io.pql.engine.language.match;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.EventIndex;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.ScanFrame;
import io.pql.engine.expr.Scratch;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;

/** Reads a column of a pattern. */
final class EventColumn {
  private final List<Evaluator> sources;
  private final Scratch scratch;
  private final ScanFrame frame;
  private Vector values;

  EventColumn(MatchPlan.EventValue value, Worker worker) {
    Dataset data = worker.data();
    this.scratch = worker.scratch();
    this.frame = new ScanFrame(data, Scope.EVENT);
    this.values = data.newVector(0);
    this.sources = new ArrayList<>();
    for (Field field : value.fields()) {
      sources.add(new FieldReader(data, new Term.Read(field, Variable.of(field.scope(), 0), true)));
    }
    if (value.endsWithPosition()) {
      sources.add(new EventIndex(data));
    }
  }

  /** The values of a batch of events; valid until this column is read again. */
  Vector read(Frame events) {
    values = values.withCapacity(events.size());
    evaluate(events, values);
    return values;
  }

  /** The values of the listed events, from place 0 on; valid until this column is read again. */
  Vector read(int[] events, int from, int to) {
    if (to - from <= Rows.BATCH) {
      frame.rows().set(events, from, to);
      return read(frame);
    }
    values = values.withCapacity(to - from);
    for (int at = from; at < to; at += Rows.BATCH) {
      frame.rows().set(events, at, to);
      Vector batch = scratch.evaluate(this::evaluate, frame);
      values.copyRange(at - from, batch, frame.size());
      scratch.release(batch);
    }
    return values;
  }

  private void evaluate(Frame events, Vector out) {
    sources.get(0).evaluate(events, out);
    if (sources.size() > 1) {
      Vector fallback = scratch.evaluate(sources.get(1), events);
      for (int i = 0; i < events.size(); i++) {
        if (out.isNull(i)) {
          out.copy(i, fallback, i);
        }
      }
      scratch.release(fallback);
    }
  }
}
