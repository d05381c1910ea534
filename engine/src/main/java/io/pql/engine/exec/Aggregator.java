package io.pql.engine.exec;

import io.pql.engine.Cancellation;
import io.pql.engine.analysis.Field;
import io.pql.engine.analysis.Term;
import io.pql.engine.eval.Accumulator;
import io.pql.engine.eval.FieldReader;
import io.pql.engine.eval.Rows;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;

/** Computes an aggregate for all of some nodes in one pass over their rows. */
final class Aggregator {
  private final Dataset data;
  private final Cancellation cancellation;
  private final Rows batch = new Rows();
  private final Vector values;
  private final int[] runEnds = new int[Rows.BATCH];
  private final int[] runNodes = new int[Rows.BATCH];

  Aggregator(Dataset data, Cancellation cancellation) {
    this.data = data;
    this.cancellation = cancellation;
    this.values = data.newVector(Rows.BATCH);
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
        new Accumulator(aggregate.function(), field.kinds(), data.newVector(nodes.size()));
    int[] below =
        field.scope().isBelow(nodes.scope) ? data.starts(nodes.scope, field.scope()) : null;
    int[] above =
        nodes.scope.isBelow(field.scope()) ? data.starts(field.scope(), nodes.scope) : null;
    int runs = 0;
    batch.clear();
    for (int node = 0; node < nodes.size(); node++) {
      for (int at = nodes.start(node), end = nodes.start(node + 1); at < end; at++) {
        int member = nodes.members[at];
        int from =
            below != null
                ? below[member]
                : above != null ? Dataset.owner(above, member, 0) : member;
        int to = below != null ? below[member + 1] : from + 1;
        while (from < to) {
          from = batch.addRange(from, to);
          runs += runs > 0 && runNodes[runs - 1] == node ? 0 : 1;
          runNodes[runs - 1] = node;
          runEnds[runs - 1] = batch.size();
          if (batch.isFull()) {
            flush(reader, accumulator, runs);
            runs = 0;
          }
        }
      }
    }
    flush(reader, accumulator, runs);
    return accumulator.finish();
  }

  private void flush(FieldReader reader, Accumulator accumulator, int runs) {
    cancellation.check();
    reader.read(batch, values);
    accumulator.add(values, runEnds, runNodes, runs);
    batch.clear();
  }
}
