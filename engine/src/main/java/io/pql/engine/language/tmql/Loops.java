package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.EngineException;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Loop;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.tmql.TmqlExpression;
import io.pql.grammar.tmql.TmqlExpression.Binding;
import io.pql.grammar.tmql.TmqlExpression.For;
import io.pql.grammar.tmql.TmqlExpression.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * {@code for}, {@code select} and the quantifiers. Each condition is tested as soon as its
 * variables have values.
 */
final class Loops {
  /** A binding set, and what it is ordered by. */
  record Keyed(Context.@Nullable Binding binding, Object key) {}

  /**
   * The variables of a loop, and what is known inside it.
   *
   * @param around puts the loop around the code for one binding set
   */
  private record Bindings(Known known, UnaryOperator<Function<Context, Sequence<Object>>> around) {
    Bindings(Known known) {
      this(known, UnaryOperator.identity());
    }
  }

  private final Compiler compiler;

  Loops(Compiler compiler) {
    this.compiler = compiler;
  }

  Compiled of(TmqlExpression node, Known known) {
    if (node instanceof TmqlExpression.Select select) {
      return select(select, known);
    } else if (node instanceof For loop) {
      return result(loop, written(loop.bindings(), loop.condition(), known));
    }
    TmqlExpression.Quantified quantified = (TmqlExpression.Quantified) node;
    List<Object> given = compiler.constant(quantified.count());
    if (given.size() != 1 || !(given.get(0) instanceof Long count) || count <= 0) {
      throw StatementException.meaning(
          quantified.count().position(),
          "this count is an integer above 0; for none, write not some");
    }
    Function<Context, Sequence<Object>> satisfying =
        written(quantified.bindings(), quantified.condition(), known)
            .around
            .apply(set -> Sequence.of(true));
    return Compiled.test(
        context -> {
          Sequence<Object> sets = satisfying.apply(context);
          return quantified.isMost()
              ? sets.skip(count) < count || sets.next() == null
              : sets.skip(count) == count;
        });
  }

  /** Takes the conditions that need no more variables, and tests them. */
  private Bindings tested(Bindings bindings, List<TmqlExpression> conditions, Set<String> unbound) {
    List<Compiled> tests =
        Lists.map(
            Lists.take(
                conditions,
                condition -> Collections.disjoint(Variables.mentioned(condition), unbound)),
            condition -> compiler.compile(condition, bindings.known));
    return tests.isEmpty()
        ? bindings
        : new Bindings(
            bindings.known,
            inside ->
                bindings.around.apply(
                    set -> allHold(tests, set) ? inside.apply(set) : Sequence.empty()));
  }

  private static boolean allHold(List<Compiled> tests, Context set) {
    for (Compiled test : tests) {
      if (!test.isTrue(set)) {
        return false;
      }
    }
    return true;
  }

  private Bindings bound(
      Bindings outer, String name, Type type, Function<Context, Sequence<Object>> values) {
    String stem = name.replace("'", "");
    int[] namesakes =
        outer.known.variables().entrySet().stream()
            .filter(
                other ->
                    !other.getKey().equals(name) && other.getKey().replace("'", "").equals(stem))
            .mapToInt(other -> other.getValue().level())
            .toArray();
    Arrays.stream(namesakes).forEach(compiler::read);
    return new Bindings(
        outer.known.with(name, type),
        inside -> {
          Loop<Context> loop =
              compiler.crew.loop(
                  set ->
                      (value, position) ->
                          isTaken(value, namesakes, set)
                              ? Sequence.empty()
                              : inside.apply(set.with(value, 0)));
          return outer.around.apply(set -> loop.over(values.apply(set), set));
        });
  }

  /** Whether a variable at one of some levels has that value. */
  private static boolean isTaken(Object value, int[] levels, Context set) {
    for (int level : levels) {
      if (keyOf(value).equals(keyOf(requireNonNull(set.at(level)).value()))) {
        return true;
      }
    }
    return false;
  }

  private static Object keyOf(Object bound) {
    return bound instanceof Held<?> all
        ? all.open()
            .map(Atoms::keyOf)
            .toList(new Budget("a comparison of sequences"), Atoms::bytesOf)
        : Atoms.keyOf(bound);
  }

  private Bindings written(List<Binding> written, @Nullable TmqlExpression condition, Known known) {
    List<TmqlExpression> conditions = new ArrayList<>(Variables.conjuncts(condition));
    Bindings bindings = new Bindings(known);
    for (int i = 0; i <= written.size(); i++) {
      List<String> later =
          Lists.map(written.subList(i, written.size()), binding -> binding.variable().name());
      bindings =
          i == 0 && !later.isEmpty() ? bindings : tested(bindings, conditions, Set.copyOf(later));
      if (i < written.size()) {
        boolean isHidden = later.lastIndexOf(later.get(0)) > 0;
        bindings =
            bound(bindings, written.get(i), isHidden ? List.of() : conditions, Set.copyOf(later));
      }
    }
    return bindings;
  }

  private Bindings bound(
      Bindings outer, Binding binding, List<TmqlExpression> conditions, Set<String> unbound) {
    String name = binding.variable().name();
    if (Variables.isSpecial(name) && !name.equals("$_")) {
      throw StatementException.meaning(
          binding.variable().position(), name + " gets its value by itself; choose another name");
    }
    Compiled values = compiler.compile(binding.values(), outer.known);
    if (name.startsWith("%")) {
      return bound(
          outer,
          name,
          values.type(),
          context -> Sequence.of(Held.upTo(Compiled.MOST_HELD << 4, () -> values.run(context))));
    } else if (name.startsWith("@")) {
      return bound(outer, name, values.type(), values::run);
    }
    Function<Context, Sequence<Object>> narrowed =
        outer.known.level() == 0 ? null : narrowed(binding, conditions, unbound, outer.known);
    return bound(
        outer,
        name,
        values.type().single(),
        narrowed != null ? narrowed : context -> values.run(context).flatMap(Paths::values));
  }

  /**
   * For an inner loop over all traces or events: just those that its conditions leave, in the same
   * order.
   */
  private @Nullable Function<Context, Sequence<Object>> narrowed(
      Binding binding, List<TmqlExpression> conditions, Set<String> unbound, Known known) {
    if (compiler.hasContent()
        || !(binding.values() instanceof TmqlExpression.OfType all)
        || !(all.input() instanceof Variable map)
        || !map.name().equals("%_")
        || !(all.type() instanceof TmqlExpression.Reference type)
        || !type.written().matches("trace|event|activity-.*")) {
      return null;
    }
    Narrowing.Candidates candidates =
        new Narrowing(compiler, binding.variable().name(), unbound)
            .best(conditions, all.position());
    if (candidates.size() >= Narrowing.MANY) {
      return null;
    }
    Function<Context, Sequence<Object>> values = valuesOf(candidates, known);
    Item.Topic wanted = compiler.resolve(type);
    return context -> {
      List<Object> found =
          values
              .apply(context)
              .filter(item -> known.axes().taxonomy.isInstance(item, wanted, context.view()))
              .toList(new Budget("a loop"), Atoms::bytesOf);
      found.sort(compiler.texts::compare);
      return Sequence.ofAll(found);
    };
  }

  /** The way back to them may lead outside the context map, but they themselves are in it. */
  private Function<Context, Sequence<Object>> valuesOf(
      Narrowing.Candidates candidates, Known known) {
    Compiled values = compiler.compile(candidates.values(), known);
    boolean isAll = candidates.values() instanceof Variable;
    return context -> {
      View view = context.view();
      Sequence<Object> found =
          compiler
              .checking(values.run(isAll ? context : context.in(view.widened())))
              .filter(view::contains);
      return candidates.isDistinct() ? found : TupleSet.distinct(found);
    };
  }

  /** Gives the free variables of a condition their values, the one with the fewest first. */
  private Bindings free(@Nullable TmqlExpression condition, Known known) {
    List<TmqlExpression> conditions = new ArrayList<>(Variables.conjuncts(condition));
    Set<String> unbound =
        new LinkedHashSet<>(condition == null ? Set.of() : Variables.free(condition));
    unbound.removeIf(name -> !name.startsWith("$") || known.variables().containsKey(name));
    if (condition != null && unbound.size() > StatementLimits.MAX_DEPTH) {
      throw StatementException.limit(
          condition.position(),
          "a select can have at most " + StatementLimits.MAX_DEPTH + " variables");
    }
    Bindings bindings = tested(new Bindings(known), conditions, unbound);
    while (condition != null && !unbound.isEmpty()) {
      Map.Entry<String, Narrowing.Candidates> next =
          unbound.stream()
              .map(
                  name ->
                      Map.entry(
                          name,
                          new Narrowing(compiler, name, unbound)
                              .best(conditions, condition.position())))
              .min(Comparator.comparingDouble(entry -> entry.getValue().size()))
              .orElseThrow();
      bindings =
          bound(bindings, next.getKey(), Type.ITEM, valuesOf(next.getValue(), bindings.known));
      unbound.remove(next.getKey());
      bindings = tested(bindings, conditions, unbound);
    }
    return bindings;
  }

  private Compiled result(For loop, Bindings bindings) {
    Function<Context, Sequence<Object>> sorted =
        loop.order().components().isEmpty() ? null : sorted(loop.order(), bindings);
    Compiled result = compiler.compile(loop.result(), bindings.known);
    if (sorted == null) {
      return new Compiled(result.type(), bindings.around.apply(result.code()));
    }
    Loop<Context> inOrder =
        compiler.crew.loop(
            context ->
                (keyed, position) ->
                    result.run(new Context(context.view(), ((Keyed) keyed).binding)));
    return new Compiled(result.type(), context -> inOrder.over(sorted.apply(context), context));
  }

  /** The binding sets, each as {@link Keyed}. */
  private Function<Context, Sequence<Object>> sorted(
      TmqlExpression.Tuple items, Bindings bindings) {
    List<Compiled> parts =
        Lists.map(items.components(), item -> compiler.compile(item.value(), bindings.known));
    Compiled keys = compiler.tuples.product(parts);
    Comparator<Object> order = compiler.tuples.order(items, parts);
    Function<Context, Sequence<Object>> sets =
        bindings.around.apply(
            set -> {
              Sequence<Object> tuples = keys.run(set);
              Object first = Objects.requireNonNullElse(tuples.next(), Atoms.Undefined.UNDEF);
              for (Object key = tuples.next(); key != null; key = tuples.next()) {
                first = order.compare(key, first) < 0 ? key : first;
              }
              return Sequence.of(new Keyed(set.binding(), Atoms.atomified(first)));
            });
    return context -> {
      List<Keyed> all =
          sets.apply(context)
              .map(Keyed.class::cast)
              .toList(new Budget("order by"), keyed -> 128 + Atoms.bytesOf(keyed.key));
      all.sort(Comparator.comparing(Keyed::key, order));
      return Sequence.ofAll(all);
    };
  }

  private Compiled select(TmqlExpression.Select node, Known known) {
    for (TmqlExpression item : node.loop().result().operands()) {
      TmqlExpression start = item;
      while (start instanceof TmqlExpression.Postfix postfix) {
        start = postfix.input();
      }
      if (Compiler.isAnonymous(start)) {
        throw StatementException.meaning(
            start.position(),
            "$_ keeps no value, so it cannot be selected; give the variable a name");
      }
    }
    Function<Context, View> view = node.from() == null ? Context::view : from(node.from(), known);
    Function<Context, Long> offset = count(node.offset(), "offset", 0, known);
    Function<Context, Long> limit = count(node.limit(), "limit", Long.MAX_VALUE, known);
    Known inside = known.with("$_lower", Type.INTEGER).with("$_limit", Type.INTEGER);
    Compiled rows = result(node.loop(), free(node.loop().condition(), inside));
    return new Compiled(
        rows.type(),
        outer -> {
          Context viewed = outer.in(view.apply(outer));
          long first = offset.apply(viewed);
          long most = limit.apply(viewed);
          Context context =
              viewed.with(first, 0).with(most == Long.MAX_VALUE ? Atoms.Undefined.UNDEF : most, 0);
          return (node.isUnique() ? TupleSet.distinct(rows.run(context)) : rows.run(context))
              .slice(first, most);
        });
  }

  private Function<Context, View> from(TmqlExpression node, Known known) {
    if (node instanceof Variable all && all.name().equals("%_")) {
      return Context::view;
    }
    Compiled items = compiler.compile(node, known);
    Compiled zoomed =
        Paths.isZoom(node) ? compiler.compile(((TmqlExpression.Step) node).input(), known) : null;
    return items.once(
        context -> {
          // The map of a log is known without listing it.
          BitSet logs = new BitSet();
          if (zoomed != null
              && zoomed.run(context).filter(value -> View.logOf(value) < 0).next() == null) {
            zoomed.run(context).forEach(log -> logs.set(View.logOf(log)));
            return context.view().ofLogs(logs);
          }
          return context
              .view()
              .ofItems(
                  compiler
                      .checking(items.run(context))
                      .map(
                          value -> {
                            if (Atoms.atomified(value) instanceof Item item) {
                              return item;
                            }
                            throw compiler.wrongType(node.position(), "from takes items", value);
                          }));
        });
  }

  private Function<Context, Long> count(
      TmqlExpression node, String word, long otherwise, Known known) {
    Compiled values = compiler.compile(node, known);
    return context -> {
      Sequence<Object> given = values.run(context);
      Object value = Atoms.plain(Objects.requireNonNullElse(given.next(), otherwise));
      if (!(value instanceof Long count)) {
        throw compiler.wrongType(node.position(), word + " takes an integer", value);
      } else if (given.next() != null) {
        throw EngineException.at(
            EngineException.Kind.BAD_VALUE,
            node.position(),
            word + " takes one integer, not several");
      } else if (count < 0) {
        throw EngineException.at(
            EngineException.Kind.BAD_ARGUMENT, node.position(), word + " cannot be negative");
      }
      return count;
    };
  }
}
