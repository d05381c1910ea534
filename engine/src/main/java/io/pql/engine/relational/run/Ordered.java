package io.pql.engine.relational.run;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.SortedValues;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.List;

/** The code of an aggregate that depends on an order of its rows. */
public sealed interface Ordered extends FunctionEntry.AccumulatorFactory {
  /** Whether it passes over the rows whose first argument is null. */
  boolean skipsNulls();

  /** An accumulator that is given so many arguments, and then a key for each of the orders. */
  Accumulator create(int arguments, List<SortOrder> orders, Workspace workspace);

  @Override
  default Accumulator create(int kinds, Dictionaries dictionaries) {
    return create(
        1,
        List.of(),
        new Workspace(dictionaries, new Cancellation(0), Workspace.DEFAULT_BUDGET, null));
  }

  /** The first argument of the first or the last row, in the order of the call or as they came. */
  record Choice(boolean last, boolean skipsNulls) implements Ordered {
    @Override
    public Accumulator create(int arguments, List<SortOrder> orders, Workspace workspace) {
      return new ChoiceAccumulator(this, arguments, orders, workspace.dictionaries());
    }
  }

  /** One that needs all rows of a group. */
  sealed interface Collecting extends Ordered {
    @Override
    default Accumulator create(int arguments, List<SortOrder> orders, Workspace workspace) {
      return new CollectingAccumulator(this, arguments, orders, workspace);
    }
  }

  /** One that lists the rows, in the order of the call or as they came. */
  record Listing(boolean skipsNulls, Finisher finisher) implements Collecting {}

  /** One that sees the values of its first argument, sorted. */
  record Tally(SortedValues.Reading reading) implements Collecting {
    @Override
    public boolean skipsNulls() {
      return true;
    }
  }

  /** Computes the value of one group's list. */
  interface Finisher {
    /** The group has the rows of {@code arguments} at the first {@code count} of the places. */
    void finish(Vector[] arguments, int[] places, int count, Vector out, int at);
  }
}
