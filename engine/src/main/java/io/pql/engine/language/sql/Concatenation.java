package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.CollectionFunctions;
import io.pql.engine.language.sql.function.SqlFunctions;
import io.pql.engine.relational.Expr;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.rel.type.RelDataType;

/** The operator {@code ||}: of arrays if either side is one, and else of texts. */
final class Concatenation {
  private Concatenation() {}

  static SqlScalar operator() {
    return new SqlScalar("||", Concatenation::type, Concatenation::value);
  }

  private static RelDataType type(List<RelDataType> sides, SqlTypes types) {
    return ItemTypes.depth(sides) == 0
        ? types.of(ValueType.TEXT)
        : types.createArrayType(types.nullable(ItemTypes.commonItem(sides, types)), -1);
  }

  private static Expr value(List<Expr> sides, SqlScalar.Site site) {
    int depth = ItemTypes.depth(site.operands());
    if (depth == 0) {
      return SqlFunctions.call("||", sides.get(0), sides.get(1));
    }
    List<Expr> unified = site.unified(sides);
    ValueType item = SqlTypes.valueType(requireNonNull(site.type().getComponentType()));
    // As in PostgreSQL, a bare NULL is a missing array, and not an item.
    IntFunction<Expr> array =
        i ->
            sides.get(i).type() == ValueType.NULL
                    || ItemTypes.isOuter(site.operands().get(i), depth)
                ? unified.get(i)
                : CollectionFunctions.collection(List.of(unified.get(i)), List.of(item), false);
    return CollectionFunctions.joined(array.apply(0), array.apply(1));
  }
}
