package io.pql.engine.language.jpath;

import io.pql.engine.EngineException;
import io.pql.engine.language.jpath.Compiled.Context;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Scalars;
import io.pql.engine.sequence.Sequence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The functions that total, order, group or pick from a sequence. */
final class SequenceFunctions {
  private static final long USUAL_COUNT = 10;

  private final Model model;
  private final Navigator navigator;
  private final Texts texts;
  private final Operators operators;

  SequenceFunctions(Model model, Navigator navigator, Texts texts, Operators operators) {
    this.model = model;
    this.navigator = navigator;
    this.texts = texts;
    this.operators = operators;
  }

  Compiled count(Use use) {
    return Compiled.scalar(Type.INT, at -> use.all().run(at).count());
  }

  Compiled total(Use use, boolean isMean) {
    return Compiled.scalar(
        isMean ? Type.FLOAT : use.all().type().numbers().or(Type.INT),
        at -> {
          Number sum = isMean ? (Number) 0.0 : (Number) 0L;
          long count = 0;
          Sequence<Object> values = use.input(at);
          for (Object value = values.next();
              value != null && sum != null;
              value = values.next(), count++) {
            if (!(Item.bare(value) instanceof Number number)) {
              throw use.failure(
                  EngineException.Kind.BAD_VALUE,
                  "takes numbers, not " + texts.describe(List.of(value)));
            }
            sum = Scalars.compute("+", sum, number, use.call().position());
          }
          return isMean && sum != null
              ? Scalars.compute("/", sum, count, use.call().position())
              : sum;
        });
  }

  /** What values are sorted or grouped by: a property, or themselves. */
  private Navigator.Access keyOf(Use use) {
    Type element = use.all().type().single();
    Compiled named = use.values().get('k');
    Object name = named == null ? null : named.run(Context.START).next();
    return name == null
        ? new Navigator.Access(element, Sequence::of)
        : navigator.checked(element, texts.of(name), false, use.call().position());
  }

  Compiled sort(Use use) {
    record Keyed(Object value, @Nullable Number number, String text) {}
    Navigator.Access key = keyOf(use);
    boolean byNumber = use.flags().contains('n');
    Comparator<Keyed> order =
        byNumber
            ? Comparator.comparing(Keyed::number, Comparator.nullsFirst(Scalars::compare))
            : Comparator.comparing(Keyed::text, Scalars::compare);
    return new Compiled(
        use.all().type(),
        at -> {
          Budget budget = new Budget("$sort");
          List<Keyed> all = new ArrayList<>();
          use.input(at)
              .forEach(
                  value -> {
                    Sequence<Object> keys = key.values().apply(value);
                    Keyed keyed =
                        byNumber
                            ? new Keyed(
                                value,
                                Compiled.only(Compiled.peek(keys)) instanceof Number number
                                    ? number
                                    : null,
                                "")
                            : new Keyed(value, null, texts.joined(keys, "\0"));
                    budget.spend(32 + Item.bytesOf(value) + Item.bytesOf(keyed.text));
                    all.add(keyed);
                  });
          all.sort(
              (one, other) -> {
                model.execution().cancellation().check();
                return order.compare(one, other);
              });
          return Sequence.range(
              0,
              all.size(),
              i -> all.get(use.flags().contains('r') ? all.size() - 1 - i : i).value);
        });
  }

  Compiled uniq(Use use) {
    Navigator.Access key = keyOf(use);
    if (!use.flags().contains('c')) {
      return new Compiled(
          use.all().type(),
          at -> {
            Budget budget = new Budget("$uniq");
            Set<Object> seen = new HashSet<>();
            return use.input(at)
                .filter(
                    value -> {
                      boolean isNew = seen.add(Item.keysOf(key.values().apply(value)));
                      budget.spend(isNew ? 128 + Item.bytesOf(value) : 0);
                      return isNew;
                    });
          });
    }
    Map<String, Type> properties = new LinkedHashMap<>();
    properties.put("Key", key.type());
    properties.put("Count", Type.INT);
    properties.put("Elems", use.all().type());
    List<String> names = List.copyOf(properties.keySet());
    return new Compiled(
        Type.ofObject(properties).plural(),
        at ->
            Sequence.<List<Object>>ofAll(groups(use.input(at), key))
                .map(
                    group ->
                        new Item.Structure(
                            names,
                            List.of(
                                Held.of(Item.listOf(key.values().apply(group.get(0)), "$uniq")),
                                Held.of(List.of((long) group.size())),
                                Held.of(group)))));
  }

  private static List<List<Object>> groups(Sequence<Object> values, Navigator.Access key) {
    Budget budget = new Budget("$uniq");
    Map<Object, List<Object>> groups = new LinkedHashMap<>();
    values.forEach(
        value -> {
          List<Object> group =
              groups.computeIfAbsent(
                  Item.keysOf(key.values().apply(value)), unused -> new ArrayList<>(1));
          // The same scalar a million times is one object.
          boolean isRepeat =
              !group.isEmpty() && !(value instanceof Item) && group.get(0).equals(value);
          budget.spend(
              group.isEmpty() ? 192 + Item.bytesOf(value) : isRepeat ? 6 : Item.bytesOf(value));
          group.add(isRepeat ? group.get(0) : value);
        });
    return List.copyOf(groups.values());
  }

  private long wanted(Use use, Context at) {
    Object given = Objects.requireNonNullElse(use.option('n', at), USUAL_COUNT);
    if (given instanceof Long count && count >= 0) {
      return count;
    }
    throw use.failure(
        EngineException.Kind.BAD_ARGUMENT,
        "takes an integer that is not negative after -n, not " + texts.describe(List.of(given)));
  }

  Compiled head(Use use) {
    return new Compiled(use.all().type(), at -> use.all().run(at).slice(0, wanted(use, at)));
  }

  Compiled tail(Use use) {
    return new Compiled(
        use.all().type(),
        at -> {
          long count = wanted(use, at);
          Held<Object> all = Held.upTo(Compiler.MOST_HELD, () -> use.all().run(at));
          return all.open().slice(Math.max(0, all.open().count() - count), count);
        });
  }

  Compiled grep(Use use) {
    Compiled values = Use.concatenated(use.arguments().subList(1, use.arguments().size()));
    return new Compiled(
        values.type(),
        at -> {
          Predicate<Object> matches =
              operators.matcher(use.arguments().get(0).run(at), use.call().position(), "");
          return values
              .run(at)
              .checking(model.execution().cancellation())
              .filter(use.flags().contains('v') ? matches.negate() : matches);
        });
  }
}
