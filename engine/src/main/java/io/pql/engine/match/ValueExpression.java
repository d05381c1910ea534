package io.pql.engine.match;

import io.pql.engine.analysis.AggregateFunction;
import io.pql.engine.eval.Accumulator;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.MatchBlock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value expression: a column of the events that a search selects, perhaps reduced. */
final class ValueExpression implements Supplier<ValueList> {
  private static final int[] FIRST_GROUP = {0};

  private final TraceState state;
  private final Search search;
  private final EventColumn column;
  private final MatchBlock.@Nullable Reduction reduction;
  private final boolean sameForWholeTrace;
  private final ValueList result;
  private final Vector reduced;
  private int resultTrace = -1;

  ValueExpression(
      TraceState state,
      Search search,
      EventColumn column,
      MatchBlock.@Nullable Reduction reduction,
      boolean sameForWholeTrace) {
    this.state = state;
    this.search = search;
    this.column = column;
    this.reduction = reduction;
    this.sameForWholeTrace = sameForWholeTrace;
    this.result = new ValueList(state.data);
    this.reduced = state.data.newVector(1);
  }

  @Override
  public ValueList get() {
    if (sameForWholeTrace && resultTrace == state.trace) {
      return result;
    }
    resultTrace = state.trace;
    IntList events = search.run().events();
    Vector values = column.read(events.array(), 0, events.size());
    if (reduction == MatchBlock.Reduction.COUNT) {
      return reduce(AggregateFunction.COUNT, values, events.size());
    }
    result.clear();
    for (int i = 0; i < events.size(); i++) {
      result.add(values, i);
    }
    if (reduction == MatchBlock.Reduction.UNION) {
      result.removeDuplicates();
      result.isList = true;
    } else if (reduction != null) {
      return reduce(AggregateFunction.valueOf(reduction.name()), result.values(), result.size());
    }
    return result;
  }

  private ValueList reduce(AggregateFunction function, Vector values, int count) {
    Accumulator accumulator = new Accumulator(function, Kinds.SCALARS, reduced);
    accumulator.add(values, new int[] {count}, FIRST_GROUP, 1);
    return result.set(accumulator.finish(), 0);
  }
}
