package io.pql.engine.language.tmql;

import io.pql.engine.EngineException;
import io.pql.engine.expr.Entries;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.tmql.TmqlExpression;
import io.pql.grammar.tmql.TmqlExpression.Component;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tuple expressions: the product of their components, and its order. */
final class Tuples {
  private final Compiler compiler;

  Tuples(Compiler compiler) {
    this.compiler = compiler;
  }

  Compiled of(TmqlExpression.Tuple node, Known known) {
    List<Compiled> parts = new ArrayList<>();
    for (Component component : node.components()) {
      if (component.role() != null || node.isOpen()) {
        throw StatementException.meaning(
            node.position(),
            "only a predicate has roles, and then for all its players, as in contains(whole: $t,"
                + " part: $e)");
      }
      Compiled part = compiler.compile(component.value(), known);
      Type type = part.type();
      Type.Column only = type.single().columns().get(0);
      parts.add(
          type.columns().size() > 1
              ? part
              : new Compiled(
                  new Type(
                      List.of(new Type.Column(component.text(), only.kinds(), only.held())),
                      type.isWide()),
                  part.code()));
    }
    Compiled product = product(parts);
    if (node.components().stream().noneMatch(Component::isSorted)) {
      return product;
    }
    Comparator<Object> order = order(node, parts);
    return new Compiled(
        product.type(),
        context -> {
          List<Object> all = product.run(context).toList(new Budget("a sort"), Atoms::bytesOf);
          all.sort(order);
          return Sequence.ofAll(all);
        });
  }

  /** That of the tuples which some compiled components give. */
  Comparator<Object> order(TmqlExpression.Tuple node, List<Compiled> parts) {
    List<Boolean> descending = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      descending.addAll(
          Collections.nCopies(
              Math.max(1, parts.get(i).type().columns().size()),
              node.components().get(i).isDescending()));
    }
    return (one, other) -> {
      compiler.execution.cancellation().check();
      List<Object> left = Atoms.valuesOf(one);
      List<Object> right = Atoms.valuesOf(other);
      for (int i = 0; i < Math.min(left.size(), right.size()); i++) {
        int order = compiler.texts.compare(left.get(i), right.get(i));
        if (order != 0) {
          return descending.get(Math.min(i, descending.size() - 1)) ? -order : order;
        }
      }
      return left.size() - right.size();
    };
  }

  /** The last part changes fastest. */
  Compiled product(List<Compiled> parts) {
    if (parts.size() <= 1) {
      return parts.isEmpty() ? new Compiled(Type.NULL, context -> Sequence.empty()) : parts.get(0);
    }
    Type type =
        new Type(
            parts.stream()
                .flatMap(
                    part ->
                        (part.type().columns().isEmpty() ? part.type().single() : part.type())
                            .columns().stream())
                .toList(),
            false);
    if (type.columns().size() > StatementLimits.MAX_SELECT_ITEMS) {
      throw new EngineException(
          EngineException.Kind.LIMIT,
          "a tuple would have more than " + StatementLimits.MAX_SELECT_ITEMS + " values");
    }
    return new Compiled(
        parts.stream().anyMatch(part -> part.type().isWide()) ? type.wide() : type,
        context -> {
          List<Held<Object>> rest = new ArrayList<>(parts.size());
          return parts
              .get(0)
              .run(context)
              .flatMap(
                  first -> {
                    while (rest.size() < parts.size() - 1) {
                      rest.add(parts.get(rest.size() + 1).held(context));
                    }
                    return new Combinations(first, rest);
                  });
        });
  }

  /** One value with each combination of some others, counted as an odometer does. */
  private final class Combinations implements Sequence<Object> {
    private final Object first;
    private final List<Held<Object>> parts;
    private final List<Sequence<Object>> open = new ArrayList<>();
    private final List<Object> current = new ArrayList<>();
    private boolean isDone;

    Combinations(Object first, List<Held<Object>> parts) {
      this.first = first;
      this.parts = parts;
    }

    @Override
    public @Nullable Object next() {
      compiler.execution.cancellation().check();
      for (int at = open.size() - 1; at >= 0 && !isDone; at--) {
        Object value = open.get(at).next();
        if (value != null) {
          current.set(at, value);
          break;
        }
        open.remove(at);
        current.remove(at);
        isDone = at == 0;
      }
      while (!isDone && open.size() < parts.size()) {
        open.add(parts.get(open.size()).open());
        Object value = open.get(open.size() - 1).next();
        isDone = value == null;
        current.add(value == null ? first : value);
      }
      if (isDone) {
        return null;
      }
      List<Object> values = new ArrayList<>(Atoms.valuesOf(first));
      current.forEach(value -> values.addAll(Atoms.valuesOf(value)));
      if (values.size() > parts.size() + 1) {
        Entries.checkedLength((long) Long.BYTES * values.size());
      }
      return new Atoms.Tuple(values);
    }
  }
}
