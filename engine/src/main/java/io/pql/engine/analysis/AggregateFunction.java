package io.pql.engine.analysis;

import io.pql.engine.value.Kinds;

/** The functions of an attribute over a group. */
public enum AggregateFunction {
  MIN,
  MAX,
  AVG,
  COUNT,
  SUM;

  /** The mask of the kinds that it does not ignore. */
  public int accepts() {
    return this == AVG || this == SUM ? Kinds.NUMBERS : Kinds.SCALARS;
  }

  /** The kinds of its result, given those of its argument. */
  int result(int argument) {
    return this == MIN || this == MAX
        ? argument & Kinds.SCALARS
        : Kinds.mask(this == COUNT ? Kinds.INT : Kinds.FLOAT);
  }
}
