package io.pql.engine.language.match;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.Runs;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.match.MatchPattern;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value expression: a column of the events that a search selects, perhaps reduced. */
final class ValueExpression implements Supplier<ValueList> {

  private final TraceState state;
  private final Search search;
  private final EventColumn column;
  private final MatchPattern.@Nullable Reduction reduction;
  private final boolean sameForWholeTrace;
  private final ValueList result;
  private final Vector reduced;
  private final @Nullable Accumulator accumulator;
  private final Runs all = new Runs(1);
  private int resultTrace = -1;

  ValueExpression(
      TraceState state,
      Search search,
      EventColumn column,
      MatchPattern.@Nullable Reduction reduction,
      boolean sameForWholeTrace) {
    this.state = state;
    this.search = search;
    this.column = column;
    this.reduction = reduction;
    this.sameForWholeTrace = sameForWholeTrace;
    this.result = new ValueList(state.data);
    this.reduced = state.data.newVector(1);
    FunctionEntry.Aggregate function = reduction == null ? null : functionOf(reduction);
    this.accumulator =
        function == null ? null : function.code().create(Kinds.SCALARS, state.data.dictionaries());
  }

  private static FunctionEntry.@Nullable Aggregate functionOf(MatchPattern.Reduction reduction) {
    return switch (reduction) {
      case MIN -> Functions.MIN;
      case MAX -> Functions.MAX;
      case COUNT -> Functions.COUNT;
      case SUM -> Functions.SUM;
      case UNION -> null;
    };
  }

  @Override
  public ValueList get() {
    if (sameForWholeTrace && resultTrace == state.trace) {
      return result;
    }
    resultTrace = state.trace;
    IntList events = search.run().events();
    Vector values = column.read(events.array(), 0, events.size());
    if (reduction == MatchPattern.Reduction.COUNT) {
      return reduce(values, events.size());
    }
    result.clear();
    for (int i = 0; i < events.size(); i++) {
      result.add(values, i);
    }
    if (reduction == MatchPattern.Reduction.UNION) {
      result.removeDuplicates();
      result.isList = true;
    } else if (reduction != null) {
      return reduce(result.values(), result.size());
    }
    return result;
  }

  private ValueList reduce(Vector values, int count) {
    requireNonNull(accumulator).reset(1);
    accumulator.add(new Vector[] {values}, all.only(0, count, 0));
    accumulator.result(0, reduced, 0);
    return result.set(reduced, 0);
  }
}
