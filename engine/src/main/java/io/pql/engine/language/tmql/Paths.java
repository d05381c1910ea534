package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.sequence.Held;
import io.pql.engine.sequence.Loop;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.StatementException;
import io.pql.grammar.tmql.TmqlExpression;
import io.pql.grammar.tmql.TmqlExpression.Axis;
import io.pql.grammar.tmql.TmqlExpression.Postfix;
import io.pql.grammar.tmql.TmqlExpression.Step;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Steps, filters and projections. */
final class Paths {
  /** What a postfix does to the tuples before it. */
  private record Stage(Type type, BiFunction<Sequence<Object>, Context, Sequence<Object>> code) {}

  private final Compiler compiler;

  Paths(Compiler compiler) {
    this.compiler = compiler;
  }

  static boolean isZoom(TmqlExpression node) {
    return node instanceof Step step && step.axis() == Axis.REIFIER && step.isForward();
  }

  Compiled of(Postfix node, Known known) {
    if (node instanceof TmqlExpression.OfType typed
        && typed.input() instanceof TmqlExpression.Variable all
        && all.name().equals("%_")) {
      Function<Context, Topic> type = compiler.anchor(typed.type(), known);
      return new Compiled(
          Type.ITEM,
          context ->
              compiler
                  .checking(
                      known
                          .axes()
                          .taxonomy
                          .instances(type.apply(context), context.view().made, context.view()))
                  .filter(context.view()::contains));
    }
    // After ~~> the rest of a path may see another map, so all of it is compiled together.
    List<Postfix> rest = new ArrayList<>(List.of(node));
    while (!isZoom(rest.get(0)) && rest.get(0).input() instanceof Postfix before) {
      rest.add(0, before);
    }
    List<Postfix> postfixes = isZoom(rest.get(0)) ? rest : List.of(node);
    Compiled input = compiler.compile(postfixes.get(0).input(), known);
    List<Stage> stages = new ArrayList<>();
    for (Postfix postfix : postfixes) {
      stages.add(
          stage(
              postfix,
              stages.isEmpty() ? input.type() : stages.get(stages.size() - 1).type,
              known));
    }
    Stage last = stages.get(stages.size() - 1);
    if (stages.size() == 1) {
      return new Compiled(last.type, context -> last.code.apply(input.run(context), context));
    }
    return new Compiled(
        last.type,
        context -> {
          Held<Object> zoomed = input.held(context);
          BitSet logs = new BitSet();
          compiler
              .checking(zoomed.open())
              .flatMap(Paths::values)
              .filter(value -> View.logOf(value) >= 0)
              .forEach(log -> logs.set(View.logOf(log)));
          Context inside = logs.isEmpty() ? context : context.in(context.view().ofLogs(logs));
          Sequence<Object> values = zoomed.open();
          for (Stage stage : stages) {
            values = stage.code.apply(values, inside);
          }
          return values;
        });
  }

  static Sequence<Object> values(Object tuple) {
    return tuple instanceof Atoms.Tuple several
        ? Sequence.ofAll(several.values())
        : Sequence.of(tuple);
  }

  private Stage stage(Postfix node, Type input, Known known) {
    if (node instanceof Step step) {
      return step(step, input, known);
    } else if (node instanceof TmqlExpression.OfType typed) {
      Function<Context, Topic> anchor = compiler.anchor(typed.type(), known);
      return new Stage(
          input,
          (tuples, context) -> {
            Topic type = anchor.apply(context);
            return compiler
                .checking(tuples)
                .filter(
                    tuple ->
                        known
                            .axes()
                            .taxonomy
                            .isInstance(Atoms.valuesOf(tuple).get(0), type, context.view()));
          });
    } else if (node instanceof TmqlExpression.Slice slice) {
      long from = position(slice.from());
      long to = position(slice.to());
      return new Stage(input, (tuples, context) -> Library.slice(tuples, from, to));
    } else if (node instanceof TmqlExpression.Filter filter
        && indexIn(filter.condition()) instanceof Long index) {
      return new Stage(input, (tuples, context) -> Library.slice(tuples, index, index + 1));
    }
    boolean isFilter = node instanceof TmqlExpression.Filter;
    Compiled each = compiler.compile(node.operands().get(1), known.with(Known.CURRENT, input));
    Loop<Context> loop =
        compiler.crew.loop(
            context ->
                isFilter
                    ? (tuple, position) ->
                        Sequence.of(each.isTrue(context.with(tuple, position)) ? tuple : null)
                    : (tuple, position) -> each.run(context.with(tuple, position)));
    return new Stage(isFilter ? input : each.type(), loop::over);
  }

  private @Nullable Object indexIn(TmqlExpression node) {
    List<Object> values =
        node instanceof TmqlExpression.Atom || node instanceof TmqlExpression.Parameter
            ? compiler.constant(node)
            : List.of();
    return values.size() == 1 ? values.get(0) : null;
  }

  private long position(TmqlExpression atom) {
    if (indexIn(atom) instanceof Long index) {
      return index;
    }
    throw StatementException.meaning(atom.position(), "a position is an integer");
  }

  private Stage step(Step node, Type input, Known known) {
    Function<Context, Topic> anchor = compiler.anchor(node.anchor(), known);
    boolean isSingle = input.columns().size() == 1 && !input.isWide();
    Loop<Context> loop =
        compiler.crew.loop(
            context -> {
              Topic type = anchor.apply(context);
              return (value, position) ->
                  Sequence.widened(
                      known
                          .axes()
                          .step(node.axis(), node.isForward(), value, type, context.view()));
            });
    return new Stage(
        typeAfter(node, input),
        (tuples, context) -> loop.over(isSingle ? tuples : tuples.flatMap(Paths::values), context));
  }

  private Type typeAfter(Step node, Type input) {
    return switch (node.axis()) {
      case ATOMIFY ->
          node.isForward()
              ? Type.of((input.kinds() & ~Type.CHARACTERISTIC) | input.held())
              : Type.of(Type.CHARACTERISTIC, Type.ANY);
      case CHARACTERISTICS ->
          node.isForward() ? Type.of(Type.CHARACTERISTIC, kindsOf(node.anchor())) : Type.ITEM;
      case LOCATORS, INDICATORS, ITEM -> node.isForward() ? Type.STRING : Type.ITEM;
      default -> Type.ITEM;
    };
  }

  private int kindsOf(@Nullable TmqlExpression anchor) {
    Topic type =
        anchor instanceof TmqlExpression.Reference reference && !compiler.hasContent()
            ? compiler.resolve(reference)
            : Vocabulary.SUBJECT;
    return Taxonomy.isBroad(type) ? Type.ANY : compiler.source.kinds(type);
  }
}
