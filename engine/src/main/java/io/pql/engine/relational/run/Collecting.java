package io.pql.engine.relational.run;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.operator.stream.WindowTally;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.List;

/** The code of an aggregate that needs all rows of a group at once. */
public sealed interface Collecting extends FunctionEntry.AccumulatorFactory {
  /** Computes the value of one group. */
  interface Finisher {
    /** The group has the rows of {@code arguments} at the first {@code count} of the places. */
    void finish(Vector[] arguments, int[] places, int count, Vector out, int at);
  }

  /** One that sees the rows in the order of the call, or else as they came. */
  record InOrder(Finisher finisher) implements Collecting {}

  /** One that sees the values of its first argument, sorted and without nulls. */
  record Tally(WindowTally.Reading reading) implements Collecting {}

  @Override
  default Accumulator create(int kinds, Dictionaries dictionaries) {
    return new CollectingAccumulator(this, 1, List.of(), dictionaries, new Cancellation(0));
  }
}
