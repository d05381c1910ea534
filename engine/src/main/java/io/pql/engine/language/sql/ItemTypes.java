package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.Casts;
import io.pql.engine.language.sql.function.CollectionFunctions;
import io.pql.engine.language.sql.function.ItemCasts;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Symbol;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;

/**
 * Brings the items of arrays, maps and rows that meet to one type. To a plan they are all just
 * composites, so that is done while Calcite's types are still at hand.
 */
final class ItemTypes {
  private ItemTypes() {}

  /** Any value as one of another type, down to its items. */
  static Expr convert(Expr value, RelDataType from, RelDataType to) {
    List<RelDataType> sources = SqlTypes.parts(from);
    List<RelDataType> targets = SqlTypes.parts(to);
    if (sources.isEmpty() || targets.isEmpty()) {
      return convertPlain(value, SqlTypes.valueType(from), SqlTypes.valueType(to));
    } else if (sources.size() != targets.size()) {
      throw new Unsupported(from + " cannot be converted to " + to);
    }
    boolean isWrittenRow = CollectionFunctions.isWrittenRow(value);
    List<Expr> items =
        isWrittenRow
            ? value.operands()
            : Lists.map(sources, type -> new Symbol("item", SqlTypes.valueType(type)));
    List<Expr> converted =
        IntStream.range(0, items.size())
            .mapToObj(k -> convert(items.get(k), sources.get(k), targets.get(k)))
            .toList();
    if (converted.equals(items)) {
      return value;
    }
    return isWrittenRow ? CollectionFunctions.row(converted) : ItemCasts.apply(value, converted);
  }

  /**
   * Calcite types the last SELECT of a recursive query by the columns of its first. Where those
   * grow wider, a value is not of its declared type, and must not be rounded to it.
   */
  private static Expr convertPlain(Expr value, ValueType declared, ValueType to) {
    if (Casts.widens(declared, to) && !Casts.widens(value.type(), to) && !to.isInterval()) {
      throw new Unsupported(
          "a column of a recursive query changes its type; cast it to "
              + Casts.nameOf(value.type())
              + " in the first SELECT");
    }
    return Casts.convert(value, to);
  }

  static List<Expr> convert(List<Expr> values, List<RelDataType> from, RelDataType to) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> convert(values.get(i), from.get(i), to))
        .toList();
  }

  /** Whether two types have different items. One that is no composite has none to differ. */
  static boolean differ(RelDataType first, RelDataType second) {
    List<RelDataType> own = SqlTypes.parts(first);
    List<RelDataType> others = SqlTypes.parts(second);
    if (own.isEmpty() || others.isEmpty()) {
      return false;
    }
    return own.size() != others.size()
        || IntStream.range(0, own.size())
            .anyMatch(
                k ->
                    SqlTypes.valueType(own.get(k)) != SqlTypes.valueType(others.get(k))
                        || differ(own.get(k), others.get(k)));
  }

  /**
   * Composites that are compared or combined, and any values that are looked for in them or added
   * to them. Plain values and written rows of those stay as they are: comparing converts them.
   */
  static List<Expr> unify(List<Expr> values, List<RelDataType> written, SqlTypes types) {
    if (values.stream().allMatch(ItemTypes::isPlain)) {
      return values;
    }
    int depth = depth(written);
    RelDataType item = commonItem(written, types);
    return IntStream.range(0, values.size())
        .mapToObj(
            i ->
                values.get(i).type() == ValueType.NULL
                    ? values.get(i)
                    : convert(
                        values.get(i),
                        written.get(i),
                        isOuter(written.get(i), depth) ? types.createArrayType(item, -1) : item))
        .toList();
  }

  private static boolean isPlain(Expr value) {
    return CollectionFunctions.isWrittenRow(value)
        ? value.operands().stream().allMatch(ItemTypes::isPlain)
        : value.type() != ValueType.COMPOSITE;
  }

  /** A map and a key that is looked up in it. */
  static List<Expr> unifyKey(List<Expr> both, List<RelDataType> written, SqlTypes types) {
    RelDataType map = written.get(0);
    RelDataType key = types.compared(List.of(requireNonNull(map.getKeyType()), written.get(1)));
    return List.of(
        convert(both.get(0), map, types.createMapType(key, requireNonNull(map.getValueType()))),
        convert(both.get(1), written.get(1), key));
  }

  /** The deepest arrays count by their items, and the other operands as they are. */
  static RelDataType commonItem(List<RelDataType> written, SqlTypes types) {
    int depth = depth(written);
    return types.compared(
        Lists.map(
            written,
            type -> isOuter(type, depth) ? requireNonNull(type.getComponentType()) : type));
  }

  static boolean isOuter(RelDataType type, int depth) {
    return depth > 0 && depth(type) == depth;
  }

  /** How many arrays lie within each other in the deepest of some types. */
  static int depth(List<RelDataType> types) {
    return types.stream().mapToInt(ItemTypes::depth).max().orElse(0);
  }

  private static int depth(RelDataType type) {
    RelDataType item = type.getComponentType();
    return item == null ? 0 : 1 + depth(item);
  }
}
