package io.pql.engine.tables;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Term;
import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;

/** Reads an attribute of events that are asked for in ascending order, a batch at a time. */
final class EventStream {
  private final Dataset data;
  private final FieldReader reader;
  private final Rows batch = new Rows();
  private final Vector values;
  private int first;

  EventStream(Dataset data, Field field) {
    this.data = data;
    this.reader = new FieldReader(data, Term.Read.of(field));
    this.values = data.newVector(Rows.BATCH);
  }

  Vector values() {
    return values;
  }

  /** Where the event's value is in {@link #values}, until the next call. */
  int slot(int event) {
    if (event < first || event >= first + batch.size()) {
      first = event;
      batch.clear().addRange(event, data.size(Scope.EVENT));
      reader.read(batch, values);
    }
    return event - first;
  }

  /** The event's timestamp, or {@link DirectlyFollowsOperator#NO_TIME}. */
  long millis(int event) {
    int slot = slot(event);
    return values.isNull(slot) ? DirectlyFollowsOperator.NO_TIME : values.bits[slot];
  }
}
