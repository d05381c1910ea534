package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.Entries.badValue;
import static io.pql.engine.expr.Entries.checkedLength;
import static io.pql.engine.expr.Entries.composite;
import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.Entries.zoned;
import static io.pql.engine.expr.ValueType.ANY;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.COMPOSITE;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.SAME;
import static io.pql.engine.expr.ValueType.SMALL_INTEGER;
import static io.pql.engine.expr.ValueType.TEXT;

import io.pql.engine.expr.Composite;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.FunctionEntry.Trait;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.ValueIds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Arrays, multisets, maps and rows. */
public final class CollectionFunctions {
  private static final String ROW = "row";
  private static final List<ValueType> ONE = List.of(COMPOSITE);
  private static final List<ValueType> TWO = List.of(COMPOSITE, COMPOSITE);

  private static final Scalar JOINED =
      scalar(
              "||",
              TWO,
              COMPOSITE,
              (in, i, out) -> {
                if (in[0].isNull(i) || in[1].isNull(i)) {
                  out.copy(i, in[0].isNull(i) ? in[1] : in[0], i);
                } else {
                  out.setObject(i, concat(composite(in[0], i), composite(in[1], i)));
                }
              })
          .with(Trait.TAKES_NULLS);

  private CollectionFunctions() {}

  static List<Scalar> entries() {
    return List.of(
        scalar(
            "cardinality",
            ONE,
            SMALL_INTEGER,
            (in, i, out) ->
                out.setInt(i, composite(in[0], i).size() / (composite(in[0], i).isMap() ? 2 : 1))),
        scalar(
            "array_length",
            ONE,
            INTEGER,
            (in, i, out) -> out.setInt(i, composite(in[0], i).size())),
        scalar(
            "array_length",
            List.of(COMPOSITE, INTEGER),
            SMALL_INTEGER,
            (in, i, out) -> {
              long size = composite(in[0], i).size();
              out.setBoxed(i, size == 0 || in[1].bits[i] != 1 ? null : size);
            }),
        zoned(
            "array_to_string",
            List.of(COMPOSITE, TEXT),
            TEXT,
            clock ->
                (in, i, out) -> {
                  Composite all = composite(in[0], i);
                  List<String> texts =
                      IntStream.range(0, all.size())
                          .filter(k -> !all.items().isNull(k))
                          .mapToObj(k -> SqlText.of(all.items(), k, all.type(k), clock))
                          .toList();
                  out.setString(i, TextFunctions.join(texts, in[1].text(i)));
                }),
        scalar(
                "array_position",
                List.of(COMPOSITE, ANY),
                SMALL_INTEGER,
                (in, i, out) -> {
                  long index = in[0].isNull(i) ? -1 : indexOf(composite(in[0], i), in[1], i, 1);
                  out.setBoxed(i, index < 0 ? null : index + 1);
                })
            .with(Trait.TAKES_NULLS),
        scalar(
            "array_contains",
            List.of(COMPOSITE, ANY),
            BOOLEAN,
            (in, i, out) -> out.setBoolean(i, indexOf(composite(in[0], i), in[1], i, 1) >= 0)),
        scalar(
            "member of",
            List.of(ANY, COMPOSITE),
            BOOLEAN,
            (in, i, out) -> out.setBoolean(i, indexOf(composite(in[1], i), in[0], i, 1) >= 0)),
        scalar("item", List.of(COMPOSITE, ANY), ANY, CollectionFunctions::item),
        scalar(
            "element",
            ONE,
            ANY,
            (in, i, out) -> {
              if (composite(in[0], i).size() > 1) {
                throw badValue("ELEMENT takes a collection of at most one value");
              }
              copy(composite(in[0], i), 0, out, i);
            }),
        scalar(
            "is empty",
            ONE,
            BOOLEAN,
            (in, i, out) -> out.setBoolean(i, composite(in[0], i).size() == 0)),
        scalar(
            "is a set",
            ONE,
            BOOLEAN,
            (in, i, out) ->
                out.setBoolean(
                    i, distinct(composite(in[0], i)).size() == composite(in[0], i).size())),
        scalar(
            "submultiset of",
            TWO,
            BOOLEAN,
            (in, i, out) ->
                out.setBoolean(
                    i, matching(composite(in[0], i), composite(in[1], i), false).size() == 0)));
  }

  static List<Scalar> setOperations() {
    return List.of(
        combining("multiset union all", CollectionFunctions::concat),
        combining("multiset union distinct", (a, b) -> distinct(concat(a, b))),
        combining("multiset intersect all", (a, b) -> matching(a, b, true)),
        combining("multiset intersect distinct", (a, b) -> matching(distinct(a), b, true)),
        combining("multiset except all", (a, b) -> matching(a, b, false)),
        combining("multiset except distinct", (a, b) -> matching(distinct(a), b, false)));
  }

  public static Expr row(List<Expr> fields) {
    return construct(ROW, fields, Lists.map(fields, Expr::type), false);
  }

  /** An array or a map of items that have the types, which repeat. */
  public static Expr collection(List<Expr> items, List<ValueType> types, boolean isMap) {
    return construct(isMap ? "map" : "array", items, types, isMap);
  }

  private static Expr construct(
      String name, List<Expr> items, List<ValueType> types, boolean isMap) {
    Scalar function =
        scalar(
            name,
            List.of(ANY),
            COMPOSITE,
            (in, i, out) -> {
              Vector values = new Vector(in.length, out.dictionaries());
              for (int k = 0; k < in.length; k++) {
                values.copy(k, in[k], i);
              }
              out.setObject(i, new Composite(values, types, isMap));
            });
    return new Expr.Call(function.with(Trait.VARIADIC, Trait.TAKES_NULLS), items, COMPOSITE);
  }

  /** The items of one array and then those of another. A null array adds none. */
  public static Expr joined(Expr first, Expr second) {
    return new Expr.Call(JOINED, List.of(first, second), COMPOSITE);
  }

  public static boolean isWrittenRow(Expr value) {
    return value instanceof Expr.Call call && call.function().name().equals(ROW);
  }

  /** The fields of a row that is written out; any other value is its own only field. */
  public static List<Expr> fields(Expr value) {
    return isWrittenRow(value) ? value.operands() : List.of(value);
  }

  /** The item of an array or a row with a number, or the value of a map's key. */
  public static Expr item(Expr collection, Expr key, ValueType type) {
    return new Expr.Call(
        (Scalar) SqlFunctions.TABLE.named("item").get(0), List.of(collection, key), type);
  }

  private static void item(Vector[] in, int i, Vector out) {
    Composite all = composite(in[0], i);
    int key = all.isMap() ? indexOf(all, in[1], i, 2) : 0;
    copy(all, !all.isMap() ? in[1].bits[i] - 1 : key < 0 ? key : key + 1, out, i);
  }

  private static void copy(Composite all, long index, Vector out, int at) {
    if (index >= 0 && index < all.size()) {
      out.copy(at, all.items(), (int) index);
    } else {
      out.setNull(at);
    }
  }

  private static int indexOf(Composite all, Vector wanted, int i, int step) {
    for (int index = 0; index < all.size(); index += step) {
      if (Values.compare(all.items(), index, wanted, i) == 0) {
        return index;
      }
    }
    return -1;
  }

  private static Scalar combining(String name, BinaryOperator<Composite> code) {
    return scalar(
        name,
        TWO,
        SAME,
        (in, i, out) -> out.setObject(i, code.apply(composite(in[0], i), composite(in[1], i))));
  }

  static Composite concat(Composite first, Composite second) {
    if (!first.types().equals(second.types())) {
      throw badValue("the collections have values of different types; cast those of one");
    }
    Vector items =
        new Vector(
            checkedLength((long) first.size() + second.size()), first.items().dictionaries());
    items.copyRange(0, first.items(), first.size());
    items.copyRange(first.size(), second.items(), second.size());
    return new Composite(items, first.types(), false);
  }

  private static Composite distinct(Composite all) {
    ValueIds seen = new ValueIds(all.items().dictionaries());
    return keeping(all, index -> seen.size() == seen.idOf(all.items(), index));
  }

  /**
   * The items that have a partner among others, or those that have none; each is a partner once.
   */
  private static Composite matching(Composite all, Composite others, boolean matched) {
    ValueIds ids = new ValueIds(all.items().dictionaries());
    int[] left = new int[all.size() + others.size()];
    for (int index = 0; index < others.size(); index++) {
      left[ids.idOf(others.items(), index)]++;
    }
    return keeping(all, index -> (left[ids.idOf(all.items(), index)]-- > 0) == matched);
  }

  private static Composite keeping(Composite all, IntPredicate test) {
    int[] places = IntStream.range(0, all.size()).filter(test).toArray();
    return Composite.of(all.items(), places, places.length, all.type(0));
  }
}
