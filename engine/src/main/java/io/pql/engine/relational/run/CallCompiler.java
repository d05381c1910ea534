package io.pql.engine.relational.run;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Functions;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.AggregateOperator;
import io.pql.engine.operator.stream.WindowAggregate;
import io.pql.engine.operator.stream.WindowFrame;
import io.pql.engine.operator.stream.WindowFunctions;
import io.pql.engine.operator.stream.WindowOperator;
import io.pql.engine.operator.stream.WindowTally;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.OrderKey;
import io.pql.engine.relational.Symbol;
import io.pql.engine.relational.WindowCall;
import io.pql.engine.value.Dictionaries;
import java.util.List;
import java.util.OptionalInt;

/** Makes the code of aggregate and window calls over the columns of one input. */
final class CallCompiler {
  private final Pipe input;
  private final Dictionaries dictionaries;
  private final Cancellation cancellation;

  CallCompiler(Pipe input, Pass pass) {
    this.input = input;
    this.dictionaries = pass.workspace().dictionaries();
    this.cancellation = pass.execution().cancellation();
  }

  AggregateOperator.Call aggregate(AggregateCall call) {
    return new AggregateOperator.Call(() -> accumulator(call), input.columns(inputs(call)));
  }

  /** Only a function that collects its values cares for their order. */
  private static List<Symbol> inputs(AggregateCall call) {
    return call.function().code() instanceof Collecting
        ? call.inputs()
        : new AggregateCall(
                call.function(), call.arguments(), call.distinct(), call.filter(), List.of())
            .inputs();
  }

  private Accumulator accumulator(AggregateCall call) {
    int arguments = call.arguments().size();
    Accumulator accumulator =
        call.function().code() instanceof Collecting collecting
            ? new CollectingAccumulator(
                collecting,
                arguments,
                Lists.map(call.order(), OrderKey::order),
                dictionaries,
                cancellation)
            : call.function()
                .code()
                .create(arguments == 0 ? 0 : call.arguments().get(0).type().gives(), dictionaries);
    if (call.distinct()) {
      accumulator = new Screening.Distinct(accumulator, arguments, dictionaries);
    }
    return call.filter() == null ? accumulator : new Screening.Filtered(accumulator);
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
    int[] arguments = input.columns(call.arguments());
    OptionalInt filter =
        call.filter() == null ? OptionalInt.empty() : OptionalInt.of(input.column(call.filter()));
    SortOrder order =
        call.order().isEmpty() ? SortOrder.nullsHigh(false) : call.order().get(0).order();
    if (call.function().code() instanceof Collecting.Tally tally && !call.distinct()) {
      return new WindowTally(arguments, filter, order, tally.reading(), frame);
    } else if (call.function().equals(Functions.COUNT)
        && call.distinct()
        && arguments.length == 1) {
      return new WindowTally(
          arguments,
          filter,
          order,
          (values, unused, row, out, at) -> out.setInt(at, values.distinct()),
          frame);
    }

    return new WindowAggregate(
        () -> accumulator(call), mergesCheaply(call), input.columns(inputs(call)), frame);
  }

  /** Whether its state does not grow with the rows. */
  static boolean mergesCheaply(AggregateCall call) {
    return !call.distinct() && !(call.function().code() instanceof Collecting);
  }

  private WindowFrame frame(WindowCall.Extent extent) {
    return new WindowFrame(edge(extent.start()), edge(extent.end()), extent.exclusion());
  }

  private WindowFrame.Edge edge(WindowCall.Edge edge) {
    return new WindowFrame.Edge(
        edge.measure(), edge.value() == null ? 0 : input.column(edge.value()));
  }
}
