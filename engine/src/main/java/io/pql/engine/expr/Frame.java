package io.pql.engine.expr;

import io.pql.engine.value.Vector;

/** A batch of places at which to evaluate: for each, the row that every variable stands for. */
public interface Frame {
  int size();

  Rows rows(Variable variable);

  /** The row to read an attribute from at each place; missing where it has no single value. */
  default Rows rowsFor(Field field, Variable variable) {
    return rows(variable);
  }

  /** The value of an aggregate at each place. Only the nodes of a result have any. */
  default void aggregate(Term.Aggregate aggregate, Vector out) {
    throw new IllegalStateException("rows have no aggregates");
  }
}
