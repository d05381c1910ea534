package io.pql.engine.result;

import static java.util.Objects.requireNonNull;

import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import org.jspecify.annotations.Nullable;

/** The type of a result column, which is known before any row. */
public enum ColumnType {
  VARCHAR,
  BIGINT,
  DOUBLE,
  BOOLEAN,
  TIMESTAMP,

  // Only SQL and metadata have these. Their values are Integer, BigDecimal, LocalDate and
  // LocalTime.
  SMALLINT,
  INTEGER,
  DECIMAL,
  DATE,
  TIME;

  /** The length that a VARCHAR is declared with. Tools want one; a longer value is not cut. */
  public static final int TEXT_LENGTH = 8 << 20;

  /** The type that holds values of all the kinds in a mask. */
  public static ColumnType of(int kinds) {
    if (kinds == Kinds.mask(Kinds.INT)) {
      return BIGINT;
    } else if (kinds != 0 && (kinds & ~Kinds.NUMBERS) == 0) {
      return DOUBLE;
    }
    return kinds == Kinds.mask(Kinds.BOOLEAN)
        ? BOOLEAN
        : kinds == Kinds.mask(Kinds.DATE) ? TIMESTAMP : VARCHAR;
  }

  /** A value as this type's class: String, Long, Double, Boolean or Instant. */
  public @Nullable Object read(Vector values, int i) {
    if (values.isNull(i)) {
      return null;
    } else if (this == DOUBLE) {
      return values.number(i);
    } else if (Kinds.isCollection(values.kinds[i])) {
      return AttributeCodec.decode(values.view(i)).toJson();
    }
    Object value = values.boxed(i);
    return this == VARCHAR && !(value instanceof String)
        ? ValueText.of(requireNonNull(value))
        : value;
  }
}
