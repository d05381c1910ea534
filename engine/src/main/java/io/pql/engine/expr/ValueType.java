package io.pql.engine.expr;

import io.pql.engine.value.Kinds;

/** What a function takes or gives. */
public enum ValueType {
  ANY(Kinds.SCALARS, Kinds.SCALARS),
  BOOLEAN(Kinds.mask(Kinds.BOOLEAN), Kinds.mask(Kinds.BOOLEAN)),
  INTEGER(Kinds.mask(Kinds.INT), Kinds.mask(Kinds.INT)),
  /** Takes an int or a float, and gives a float. */
  NUMBER(Kinds.NUMBERS, Kinds.mask(Kinds.FLOAT)),
  TEXT(Kinds.mask(Kinds.STRING), Kinds.mask(Kinds.STRING)),
  TIMESTAMP(Kinds.mask(Kinds.DATE), Kinds.mask(Kinds.DATE));

  private final int accepts;
  private final int gives;

  ValueType(int accepts, int gives) {
    this.accepts = accepts;
    this.gives = gives;
  }

  /** The mask of the kinds that an argument of this type may have. */
  public int accepts() {
    return accepts;
  }

  /** The mask of the kinds that a result of this type has. */
  public int gives() {
    return gives;
  }
}
