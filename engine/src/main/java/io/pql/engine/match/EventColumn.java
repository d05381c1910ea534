package io.pql.engine.match;

import io.pql.engine.Execution;
import io.pql.engine.analysis.Field;
import io.pql.engine.analysis.Fields;
import io.pql.engine.analysis.Hints;
import io.pql.engine.analysis.Term;
import io.pql.engine.analysis.Variable;
import io.pql.engine.eval.Evaluator;
import io.pql.engine.eval.EventIndex;
import io.pql.engine.eval.FieldReader;
import io.pql.engine.eval.Frame;
import io.pql.engine.eval.Rows;
import io.pql.engine.eval.ScanFrame;
import io.pql.engine.eval.Scratch;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column of a pattern: an attribute and, for events that lack it, what its name stands for. */
final class EventColumn {
  private final List<Evaluator> sources;
  private final Scratch scratch;
  private final ScanFrame frame;
  private Vector values;

  /** The attribute, if the column is nothing but one that holds no lists. */
  final Term.@Nullable Read plain;

  /** Whether the column is the position in the trace, for every event. */
  final boolean isPosition;

  private EventColumn(Dataset data, List<Field> fields, boolean endsWithPosition, Scratch scratch) {
    this.scratch = scratch;
    this.frame = new ScanFrame(data, Scope.EVENT);
    this.values = data.newVector(0);
    this.sources = new ArrayList<>();
    for (Field field : fields) {
      sources.add(new FieldReader(data, new Term.Read(field, Variable.EVENT, true)));
    }
    if (endsWithPosition) {
      sources.add(new EventIndex(data));
    }
    this.isPosition = endsWithPosition && fields.isEmpty();
    this.plain =
        !endsWithPosition && fields.size() == 1 && (fields.get(0).kinds() & Kinds.COLLECTIONS) == 0
            ? Term.Read.of(fields.get(0))
            : null;
  }

  static EventColumn named(
      String name, Dataset data, Fields fields, Scratch scratch, Execution execution) {
    Field own = fields.raw(Scope.EVENT, name);
    boolean isId = name.equals("id");
    StandardAttribute standard =
        isId
            ? null
            : StandardAttribute.named(
                Scope.EVENT,
                name.equals("type") ? "name" : name.equals("time") ? "timestamp" : name);
    List<Field> sources = new ArrayList<>();
    if (own.exists() || (standard == null && !isId)) {
      sources.add(own);
    }
    if (standard != null) {
      sources.add(fields.standard(Scope.EVENT, standard));
    } else if (!isId && !own.exists() && data.size(Scope.LOG) > 0) {
      execution.warn(new Hints(data).absentKey(Scope.EVENT, name));
    }
    return new EventColumn(data, sources, isId, scratch);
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
