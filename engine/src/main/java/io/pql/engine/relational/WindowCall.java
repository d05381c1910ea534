package io.pql.engine.relational;

import io.pql.engine.operator.stream.WindowFrame;
import io.pql.engine.operator.stream.WindowFunctions;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One use of a window function. */
public sealed interface WindowCall {
  List<Symbol> inputs();

  /** One end of a frame, with the column of its row count or its value if it has one. */
  record Edge(WindowFrame.Measure measure, @Nullable Symbol value) {}

  /** The rows that a function sees from each row. */
  record Extent(Edge start, Edge end, WindowFrame.Exclusion exclusion) {
    List<Symbol> inputs() {
      return Stream.of(start.value, end.value).filter(Objects::nonNull).toList();
    }
  }

  /** What follows from a row's place. */
  record Ranking(WindowFunctions.Ranking ranking) implements WindowCall {
    @Override
    public List<Symbol> inputs() {
      return List.of();
    }
  }

  /** NTILE, of the number of tiles. */
  record Tile(List<Symbol> inputs) implements WindowCall {}

  /** LAG of just a value. */
  record Previous(List<Symbol> inputs) implements WindowCall {}

  /** LEAD or LAG, of a value, an offset and a default. */
  record Neighbour(List<Symbol> inputs, boolean backwards, boolean ignoresNulls)
      implements WindowCall {}

  /** One value of the frame, of a value and its number from 1. */
  record Nth(List<Symbol> arguments, boolean fromEnd, boolean ignoresNulls, Extent extent)
      implements WindowCall {
    @Override
    public List<Symbol> inputs() {
      return Lists.concat(arguments, extent.inputs());
    }
  }

  /** An aggregate of the frame. */
  record Aggregated(AggregateCall call, Extent extent) implements WindowCall {
    @Override
    public List<Symbol> inputs() {
      return Lists.concat(call.inputs(), extent.inputs());
    }
  }
}
