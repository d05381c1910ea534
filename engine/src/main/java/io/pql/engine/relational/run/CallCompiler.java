package io.pql.engine.relational.run;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.AggregateOperator;
import io.pql.engine.operator.stream.WindowAggregate;
import io.pql.engine.operator.stream.WindowArguments;
import io.pql.engine.operator.stream.WindowFrame;
import io.pql.engine.operator.stream.WindowFunctions;
import io.pql.engine.operator.stream.WindowOperator;
import io.pql.engine.operator.stream.WindowTally;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Symbol;
import io.pql.engine.relational.WindowCall;
import java.util.List;
import java.util.OptionalInt;

/** Makes the code of aggregate and window calls over the columns of one input. */
final class CallCompiler {
  private final Pipe input;

  CallCompiler(Pipe input) {
    this.input = input;
  }

  AggregateOperator.Call aggregate(AggregateCall call) {
    List<Symbol> filter = call.filter() == null ? List.of() : List.of(call.filter());
    return new AggregateOperator.Call(
        workspace -> screened(call, workspace), input.columns(Lists.concat(inputs(call), filter)));
  }

  /** The arguments, and then the keys of a function that cares for their order. */
  private static List<Symbol> inputs(AggregateCall call) {
    return call.function().code() instanceof Ordered
        ? Lists.concat(call.arguments(), Lists.map(call.order(), OrderKey::symbol))
        : call.arguments();
  }

  private static Accumulator screened(AggregateCall call, Workspace workspace) {
    Accumulator accumulator = accumulator(call, workspace);
    if (call.distinct()) {
      accumulator =
          new DistinctAccumulator(
              accumulator, call.arguments().size(), inputs(call).size(), workspace);
    }
    return call.filter() == null ? accumulator : new FilteredAccumulator(accumulator);
  }

  /** One that takes every row, whatever the call says of FILTER and DISTINCT. */
  private static Accumulator accumulator(AggregateCall call, Workspace workspace) {
    int arguments = call.arguments().size();
    if (call.function().code() instanceof Ordered ordered) {
      return ordered.create(arguments, Lists.map(call.order(), OrderKey::order), workspace);
    }
    int kinds = arguments == 0 ? 0 : call.arguments().get(0).type().gives();
    return call.function().code().create(kinds, workspace.dictionaries());
  }

  WindowOperator.Computation window(WindowCall call) {
    if (call instanceof WindowCall.Ranking ranking) {
      return WindowFunctions.ranking(ranking.ranking());
    } else if (call instanceof WindowCall.Neighbour neighbour) {
      return WindowFunctions.neighbour(
          input.columns(call.inputs()), neighbour.backwards(), neighbour.ignoresNulls());
    } else if (call instanceof WindowCall.Previous) {
      return WindowFunctions.previous(input.column(call.inputs().get(0)));
    } else if (call instanceof WindowCall.Nth nth) {
      return WindowFunctions.nth(
          input.columns(nth.arguments()), nth.fromEnd(), nth.ignoresNulls(), frame(nth.extent()));
    } else if (call instanceof WindowCall.Aggregated aggregated) {
      return overFrames(aggregated.call(), frame(aggregated.extent()));
    }
    return WindowFunctions.tile(input.column(call.inputs().get(0)));
  }

  private WindowOperator.Computation overFrames(AggregateCall call, WindowFrame frame) {
    FunctionEntry.AccumulatorFactory code = call.function().code();
    WindowArguments arguments =
        new WindowArguments(
            input.columns(inputs(call)),
            call.distinct() ? call.arguments().size() : 0,
            call.filter() == null
                ? OptionalInt.empty()
                : OptionalInt.of(input.column(call.filter())),
            code instanceof Ordered ordered && ordered.skipsNulls());
    if (code instanceof Ordered.Tally tally) {
      SortOrder order =
          call.order().isEmpty() ? SortOrder.nullsHigh(false) : call.order().get(0).order();
      return new WindowTally(arguments, order, tally.reading(), frame);
    }
    return new WindowAggregate(
        workspace -> accumulator(call, workspace), !collects(call), arguments, frame);
  }

  /** Whether its state does not grow with the rows. */
  static boolean mergesCheaply(AggregateCall call) {
    return !call.distinct() && !collects(call);
  }

  private static boolean collects(AggregateCall call) {
    return call.function().code() instanceof Ordered.Collecting;
  }

  private WindowFrame frame(WindowCall.Extent extent) {
    return new WindowFrame(edge(extent.start()), edge(extent.end()), extent.exclusion());
  }

  private WindowFrame.Edge edge(WindowCall.Edge edge) {
    return new WindowFrame.Edge(
        edge.measure(), edge.value() == null ? 0 : input.column(edge.value()));
  }
}
