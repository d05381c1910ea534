package io.pql.engine.expr;

import io.pql.engine.value.Kinds;

/** What a function takes or gives. PQL has the first six; the rest are for relational plans. */
public enum ValueType {
  /** As a result, the type of the arguments that are ANY. */
  ANY(Kinds.NULL),
  BOOLEAN(Kinds.BOOLEAN),
  INTEGER(Kinds.INT),
  /** Takes an int or a float, and gives a float. */
  NUMBER(Kinds.FLOAT),
  TEXT(Kinds.STRING),
  TIMESTAMP(Kinds.DATE),

  /** The type of a null that nothing else gives one. */
  NULL(Kinds.NULL),
  /** A BigDecimal of any scale. */
  DECIMAL(Kinds.OBJECT),
  /** Days since 1970. */
  DATE(Kinds.INT),
  /** Milliseconds since midnight. */
  TIME(Kinds.INT),
  /** Milliseconds that elapse. */
  DURATION(Kinds.INT),
  /** Days of a calendar, which summer time does not lengthen, as 24 hours of milliseconds each. */
  DAYS(Kinds.INT),
  MONTHS(Kinds.INT),
  /** An array, a row or a map. */
  COMPOSITE(Kinds.OBJECT),
  /** Only as a result: an INTEGER that clients are told has 32 bits. */
  SMALL_INTEGER(Kinds.INT),
  /** Only as a result: the very type of the first argument. */
  SAME(Kinds.NULL);

  private final byte kind;

  ValueType(byte kind) {
    this.kind = kind;
  }

  /** The kind of its values in a vector. */
  public byte kind() {
    return kind;
  }

  /** The mask of the kinds that an argument of this type may have. */
  public int accepts() {
    return this == NUMBER ? Kinds.NUMBERS : gives();
  }

  /** The mask of the kinds that a result of this type has. */
  public int gives() {
    return this == ANY ? Kinds.SCALARS | Kinds.mask(Kinds.OBJECT) : Kinds.mask(kind);
  }

  public boolean isNumeric() {
    return this == INTEGER || this == DECIMAL || this == NUMBER;
  }

  public boolean isInterval() {
    return this == DURATION || this == DAYS || this == MONTHS;
  }

  public boolean isDatetime() {
    return this == TIMESTAMP || this == DATE || this == TIME;
  }
}
