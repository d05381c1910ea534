package io.pql.engine.analysis;

import io.pql.engine.value.Kinds;

/**
 * The functions of one argument. {@code now()} has none, and is a constant by the time of a plan.
 */
public enum ScalarFunction {
  DATE(Kinds.mask(Kinds.DATE), Kinds.DATE),
  TIME(Kinds.mask(Kinds.DATE), Kinds.DATE),
  YEAR(Kinds.mask(Kinds.DATE), Kinds.INT),
  MONTH(Kinds.mask(Kinds.DATE), Kinds.INT),
  DAY(Kinds.mask(Kinds.DATE), Kinds.INT),
  HOUR(Kinds.mask(Kinds.DATE), Kinds.INT),
  MINUTE(Kinds.mask(Kinds.DATE), Kinds.INT),
  SECOND(Kinds.mask(Kinds.DATE), Kinds.INT),
  MILLISECOND(Kinds.mask(Kinds.DATE), Kinds.INT),
  QUARTER(Kinds.mask(Kinds.DATE), Kinds.INT),
  DAYOFWEEK(Kinds.mask(Kinds.DATE), Kinds.INT),
  UPPER(Kinds.mask(Kinds.STRING), Kinds.STRING),
  LOWER(Kinds.mask(Kinds.STRING), Kinds.STRING),
  ROUND(Kinds.NUMBERS, Kinds.FLOAT);

  private final int accepts;
  private final byte result;

  ScalarFunction(int accepts, byte result) {
    this.accepts = accepts;
    this.result = result;
  }

  /** The mask of the kinds that the argument may have. */
  public int accepts() {
    return accepts;
  }

  public byte result() {
    return result;
  }
}
