package io.pql.engine.relational.run;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.operator.stream.RowBuffer;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Symbol;
import io.pql.engine.relational.TraceLocal;
import io.pql.engine.store.Split;
import io.pql.engine.value.Vector;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the steps of a plan are compiled with.
 *
 * @param slots where the value of each symbol of an outer row is put
 * @param rounds the last rows of each recursion around the plan
 * @param split the traces that scans read; null for all
 */
record Pass(
    Execution execution,
    Workspace workspace,
    Map<Symbol, Vector> slots,
    Map<Symbol, RowBuffer> rounds,
    @Nullable Split split) {
  /** The splits to run a plan in; none if it is small, runs many times, or must be whole. */
  List<Split> splitsOf(Plan plan) {
    TraceLocal local =
        split == null && slots.isEmpty() && rounds.isEmpty() ? TraceLocal.of(plan) : null;
    List<Split> splits = local == null ? List.of() : Split.forOperators(local.data());
    return splits.size() > 1 ? splits : List.of();
  }

  /** A pass over one split, for any thread. */
  Pass over(Split part) {
    return new Pass(execution, workspace.another(), slots, rounds, part);
  }

  Vector newVector(int capacity) {
    return new Vector(capacity, workspace.dictionaries());
  }

  /** The same, with new slots for some symbols. */
  Pass binding(Collection<Symbol> symbols) {
    Map<Symbol, Vector> more = new HashMap<>(slots);
    symbols.forEach(symbol -> more.put(symbol, newVector(1)));
    return new Pass(execution, workspace, more, rounds, split);
  }

  Pass within(Symbol round, RowBuffer rows) {
    Map<Symbol, RowBuffer> more = new HashMap<>(rounds);
    more.put(round, rows);
    return new Pass(execution, workspace, slots, more, split);
  }

  Vector slot(Symbol symbol) {
    return requireNonNull(slots.get(symbol), symbol.name());
  }

  Vector[] slots(List<Symbol> symbols) {
    return symbols.stream().map(this::slot).toArray(Vector[]::new);
  }
}
