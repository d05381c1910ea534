package io.pql.engine.language.qql.function;

import static io.pql.engine.expr.Entries.composite;
import static io.pql.engine.expr.Entries.scalar;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.COMPOSITE;
import static io.pql.engine.expr.ValueType.INTEGER;

import io.pql.engine.expr.Composite;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.FunctionEntry.Scalar;
import io.pql.engine.expr.FunctionEntry.Trait;
import io.pql.engine.expr.ValueType;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Lists;
import io.pql.engine.value.Vector;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets whose members are known only as the rows are read. Each is one composite value. */
public final class SetFunctions {
  private SetFunctions() {}

  static List<Scalar> entries() {
    List<Scalar> all =
        new ArrayList<>(
            List.of(
                scalar(
                    "size",
                    List.of(COMPOSITE),
                    INTEGER,
                    (in, i, out) -> out.setInt(i, composite(in[0], i).size())),
                binary(
                    "+",
                    (left, right, key) ->
                        distinct(
                            Stream.concat(left.stream(), right.stream()), key, new HashSet<>())),
                binary("-", (left, right, key) -> distinct(left.stream(), key, keys(right, key))),
                Entries.stateful(
                    "in", List.of(COMPOSITE, COMPOSITE, BOOLEAN), BOOLEAN, Containment::new)));
    for (ValueType type : Lists.concat(Boxed.SCALARS, List.of(COMPOSITE, ValueType.NULL))) {
      all.add(
          new Scalar(
              "item " + type,
              List.of(COMPOSITE, INTEGER),
              type,
              run ->
                  (in, i, out) -> {
                    Composite set = composite(in[0], i);
                    long at = in[1].bits[i];
                    if (at < 0 || at >= set.size() || set.items().isNull((int) at)) {
                      out.setNull(i);
                    } else if (set.type((int) at) == type) {
                      out.copy(i, set.items(), (int) at);
                    } else {
                      Boxed.put(
                          out,
                          i,
                          Conversions.convert(
                              Boxed.present(set.items(), (int) at, set.type((int) at)), type, run));
                    }
                  }));
    }
    return all;
  }

  /** The member at an index from 0, as a type; null if there is none. */
  public static Expr item(Expr set, Expr index, ValueType type) {
    return QqlFunctions.call("item " + type, set, index);
  }

  /** A set of values. Those that {@code areSets} stand for their members. */
  public static Expr of(List<Expr> values, List<Boolean> areSets) {
    List<ValueType> types = Lists.map(values, Expr::type);
    Scalar function =
        scalar(
            "set",
            List.of(ValueType.ANY),
            COMPOSITE,
            (in, i, out) -> {
              List<@Nullable Object> members = new ArrayList<>();
              for (int k = 0; k < in.length; k++) {
                if (!areSets.get(k)) {
                  members.add(Boxed.of(in[k], i, types.get(k)));
                } else if (!in[k].isNull(i)) {
                  members.addAll(Boxed.items(composite(in[k], i)));
                }
              }
              Entries.checkedLength(Long.BYTES * (long) members.size());
              Boxed.put(out, i, members);
            });
    return new Expr.Call(function.with(Trait.VARIADIC, Trait.TAKES_NULLS), values, COMPOSITE);
  }

  /** The right side is mostly the same set for many rows, so its keys are kept. */
  private static final class Containment implements FunctionEntry.RowCode {
    private final Map<Boolean, Set<Object>> keys = new HashMap<>();
    private List<@Nullable Object> members = List.of();
    private boolean hasNumbers;
    private @Nullable Composite last;

    @Override
    @SuppressWarnings("ReferenceEquality") // Comparing the members is what this is to save.
    public void apply(Vector[] in, int i, Vector out) {
      if (last != composite(in[1], i)) {
        last = composite(in[1], i);
        members = Boxed.items(last);
        hasNumbers = hasNumbers(members);
        keys.clear();
      }
      List<@Nullable Object> wanted = Boxed.items(composite(in[0], i));
      boolean readsNumbers = hasNumbers || hasNumbers(wanted);
      UnaryOperator<Object> key = keyFunction(in[2].isTrue(i), readsNumbers);
      out.setBoolean(
          i,
          !wanted.contains(null)
              && keys.computeIfAbsent(readsNumbers, unused -> keys(members, key))
                  .containsAll(keys(wanted, key)));
    }
  }

  private static boolean hasNumbers(List<@Nullable Object> members) {
    return members.stream().anyMatch(Number.class::isInstance);
  }

  private static UnaryOperator<Object> keyFunction(boolean mindsCase, boolean readsNumbers) {
    return mindsCase ? Conversions::text : value -> key(value, readsNumbers);
  }

  private interface Code {
    /** {@code key} gives what is equal for equal members. */
    Object apply(
        List<@Nullable Object> left, List<@Nullable Object> right, UnaryOperator<Object> key);
  }

  /** The third argument tells whether case matters. */
  private static Scalar binary(String name, Code code) {
    return scalar(
        name,
        List.of(COMPOSITE, COMPOSITE, BOOLEAN),
        COMPOSITE,
        (in, i, out) -> {
          List<@Nullable Object> left = Boxed.items(composite(in[0], i));
          List<@Nullable Object> right = Boxed.items(composite(in[1], i));
          Boxed.put(
              out,
              i,
              code.apply(
                  left,
                  right,
                  keyFunction(in[2].isTrue(i), hasNumbers(left) || hasNumbers(right))));
        });
  }

  private static Object key(Object value, boolean readsNumbers) {
    BigDecimal number = readsNumbers ? Conversions.exact(value) : null;
    if (number != null) {
      return number.stripTrailingZeros();
    }
    return value instanceof List ? value : Conversions.text(value).toLowerCase(Locale.ROOT);
  }

  private static Set<Object> keys(List<@Nullable Object> members, UnaryOperator<Object> key) {
    return members.stream()
        .filter(Objects::nonNull)
        .map(key)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static List<Object> distinct(
      Stream<@Nullable Object> members, UnaryOperator<Object> key, Set<Object> seen) {
    List<Object> kept = new ArrayList<>();
    members.forEachOrdered(
        member -> {
          if (member != null && seen.add(key.apply(member))) {
            kept.add(member);
          }
        });
    return kept;
  }
}
