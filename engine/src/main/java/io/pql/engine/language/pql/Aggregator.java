package io.pql.engine.language.pql;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;

/** Computes an aggregate for all of some nodes in one pass over their rows. */
final class Aggregator {
  private final Dataset data;
  private final Cancellation cancellation;
  private final Rows batch = new Rows();
  private final Vector[] values;
  private final Runs runs = new Runs(Rows.BATCH);

  Aggregator(Worker worker) {
    this.data = worker.data();
    this.cancellation = worker.cancellation();
    this.values = new Vector[] {data.newVector(Rows.BATCH)};
  }

  Vector values(Term.Aggregate aggregate, Nodes nodes) {
    Vector known = nodes.aggregates.get(aggregate);
    if (known == null) {
      known = compute(aggregate, nodes);
      nodes.aggregates.put(aggregate, known);
    }
    return known;
  }

  private Vector compute(Term.Aggregate aggregate, Nodes nodes) {
    Field field = aggregate.field();
    FieldReader reader = new FieldReader(data, Term.Read.of(field));
    Accumulator accumulator =
        aggregate.function().code().create(field.kinds(), data.dictionaries());
    accumulator.reset(nodes.size());
    int[] below =
        field.scope().isBelow(nodes.scope) ? data.starts(nodes.scope, field.scope()) : null;
    int[] above =
        nodes.scope.isBelow(field.scope()) ? data.starts(field.scope(), nodes.scope) : null;

    for (int node = 0; node < nodes.size(); node++) {
      for (int at = nodes.start(node), end = nodes.start(node + 1); at < end; at++) {
        int member = nodes.members[at];
        int from =
            below != null
                ? below[member]
                : above != null ? Dataset.owner(above, member, 0) : member;
        int to = below != null ? below[member + 1] : from + 1;
        while (from < to) {
          int start = batch.size();
          from = batch.addRange(from, to);
          runs.add(start, batch.size(), node);
          if (batch.isFull()) {
            flush(reader, accumulator);
          }
        }
      }
    }
    flush(reader, accumulator);
    Vector results = data.newVector(nodes.size());
    for (int node = 0; node < nodes.size(); node++) {
      accumulator.result(node, results, node);
    }
    return results;
  }

  private void flush(FieldReader reader, Accumulator accumulator) {
    cancellation.check();
    reader.read(batch, values[0]);
    accumulator.add(values, runs);
    batch.clear();
    runs.clear();
  }
}
