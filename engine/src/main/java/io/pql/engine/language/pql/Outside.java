package io.pql.engine.language.pql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.expr.Worker;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.result.ComponentResult;
import io.pql.engine.store.Components;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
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
          "what stands in "
              + scope
              + " in (...) must give only "
              + scope
              + "s; in SQL, one column: "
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
    IntList rows = new IntList(data.size(aggregate.scope()));
    rows.addRange(0, data.size(aggregate.scope()));
    Nodes all =
        new Nodes(aggregate.scope(), null, 0, new int[] {0, rows.size()}, rows.array(), null);
    return new Aggregator(new Worker(data, execution)).values(aggregate, all);
  }
}
