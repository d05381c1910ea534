package io.pql.engine.language.qql;

import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What an expression stands for, in terms of the columns of the rows that it is bound on. */
sealed interface Value {

  /** One value. */
  record Scalar(Expr expr) implements Value {
    static final Scalar NULL = new Scalar(Exprs.nullOf(ValueType.NULL));
  }

  /** One object or none, and the block that was written after it, if any. */
  record One(Entity entity, @Nullable Context block) implements Value {}

  /** One group. {@code via} brings a value of its block to the rows that it is seen from. */
  record Group(Context block, UnaryOperator<Value> via) implements Value {}

  /** A value for each row of a list. A chain with several steps to many nests these. */
  record Many(Source source, Value element) implements Value {}

  /** A set that is written out. It has no such set among its items. */
  record Listed(List<Value> items) implements Value {}

  /**
   * A set as one composite value, whose members are of the kind of {@code like}: values or keys.
   */
  record Packed(Expr set, Value like) implements Value {}

  default boolean isSet() {
    return this instanceof Many || this instanceof Listed || this instanceof Packed;
  }

  /** What to call it in a message. */
  default String describe() {
    if (this instanceof Scalar scalar) {
      return switch (scalar.expr.type()) {
        case INTEGER -> "an integer";
        case NUMBER -> "a float";
        case TIMESTAMP -> "a date";
        case DURATION -> "a timespan";
        case NULL -> "null";
        default -> "a " + scalar.expr.type().name().toLowerCase(Locale.ROOT);
      };
    }
    return isSet()
        ? "a list"
        : this instanceof One one
            ? "an object of " + one.entity.type.metaclass().title()
            : "a group";
  }
}
