package io.pql.engine.language.pql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.result.ComponentResult;
import io.pql.engine.store.Components;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;
import io.pql.grammar.Expression;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a where clause that nothing else in it affects. Each is evaluated once, in advance.
 */
final class Outside {
  private final InnerStatements inner;
  private final Environment environment;
  private final Dataset data;
  private final Execution execution;
  private final Map<Term.Aggregate, Term> aggregates = new HashMap<>();

  Outside(InnerStatements inner, Environment environment, Dataset data, Execution execution) {
    this.inner = inner;
    this.environment = environment;
    this.data = data;
    this.execution = execution;
  }

  Term chosen(Expression.Among among) {
    Scope scope = among.scope();
    Command command = requireNonNull(inner.commands().get(among.opening()));
    List<@Nullable Object> parameters =
        execution
            .parameters()
            .subList(among.firstParameter(), among.firstParameter() + command.parameterCount());
    if (parameters.contains(Execution.Unbound.PARAMETER)) {
      return new Term.Chosen(Variable.of(scope, 0), new BitSet());
    }
    Components chosen =
        environment.plan(command, parameters, execution) instanceof ComponentResult result
            ? result.choose(scope)
            : null;
    if (chosen == null) {
      throw StatementException.meaning(
          among.opening(),
          "the query of "
              + scope
              + " in (...) must have one column: "
              + scope
              + "_id, unchanged, from the tables of one schema. Any other number would be a guess"
              + " at which "
              + scope
              + " is meant");
    }
    return new Term.Chosen(Variable.of(scope, 0), chosen.rowsIn(data));
  }

  /** The aggregate of all descendants of each trace or log. */
  Term aggregated(Term.Aggregate aggregate) {
    if (!aggregates.containsKey(aggregate)) {
      aggregates.put(
          aggregate,
          new Term.Computed(
              Variable.of(aggregate.scope(), 0), compute(aggregate), aggregate.kinds()));
    }
    return requireNonNull(aggregates.get(aggregate));
  }

  private Vector compute(Term.Aggregate aggregate) {
    int[] starts = data.starts(aggregate.scope(), aggregate.field().scope());
    Vector results = data.newVector(data.size(aggregate.scope()));
    Term.Read read = Term.Read.of(aggregate.field());
    Accumulator accumulator = aggregate.function().code().create(read.kinds(), data.dictionaries());
    FieldReader reader = new FieldReader(data, read);
    Vector[] values = {data.newVector(Rows.BATCH)};
    Rows batch = new Rows();
    Runs runs = new Runs(Rows.BATCH);
    for (int first = 0; first < results.capacity(); first += Rows.BATCH) {
      int end = Math.min(first + Rows.BATCH, results.capacity());
      accumulator.reset(end - first);
      for (int from = starts[first], owner = first; from < starts[end]; from += batch.size()) {
        execution.cancellation().check();
        int to = batch.clear().addRange(from, starts[end]);
        reader.read(batch, values[0]);
        runs.clear();
        for (; owner < end && starts[owner] < to; owner++) {
          runs.add(
              Math.max(starts[owner], from) - from,
              Math.min(starts[owner + 1], to) - from,
              owner - first);
        }
        // The last may go on in the next batch.
        owner--;
        accumulator.add(values, runs);
      }
      for (int owner = first; owner < end; owner++) {
        accumulator.result(owner - first, results, owner);
      }
    }
    return results;
  }
}
