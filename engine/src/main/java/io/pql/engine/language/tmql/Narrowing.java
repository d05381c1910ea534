package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.relational.Lists;
import io.pql.grammar.Position;
import io.pql.grammar.tmql.TmqlExpression;
import io.pql.grammar.tmql.TmqlExpression.Axis;
import io.pql.grammar.tmql.TmqlExpression.Component;
import io.pql.grammar.tmql.TmqlExpression.Invocation;
import io.pql.grammar.tmql.TmqlExpression.Operation;
import io.pql.grammar.tmql.TmqlExpression.Step;
import io.pql.grammar.tmql.TmqlExpression.Variable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a condition backwards, to find values among which are all that a variable can pass it with.
 */
final class Narrowing {
  /**
   * Where the values of a variable can come from.
   *
   * @param size a guess at their number, which is only good for comparing
   * @param isDistinct whether none comes twice
   */
  record Candidates(TmqlExpression values, double size, boolean isDistinct) {}

  /** The size of what is too large to be worth looking up. */
  static final double MANY = 1000;

  private static final double WHOLE_MAP = 1e9;

  private final Compiler compiler;
  private final String variable;
  private final Set<String> unbound;

  /** {@code unbound} has the variable, and all others that have no values yet. */
  Narrowing(Compiler compiler, String variable, Set<String> unbound) {
    this.compiler = compiler;
    this.variable = variable;
    this.unbound = unbound;
  }

  /** The fewest that any of some conditions gives, or else the whole map. */
  Candidates best(List<TmqlExpression> conditions, Position at) {
    compiler.execution.cancellation().check();
    return conditions.stream()
        .flatMap(this::of)
        .filter(candidates -> candidates.size < WHOLE_MAP)
        .min(Comparator.comparingDouble(Candidates::size))
        .orElse(new Candidates(new Variable(at, "%_"), WHOLE_MAP, true));
  }

  private Stream<Candidates> of(TmqlExpression condition) {
    Position at = condition.position();
    if (condition instanceof Operation either && either.operator().equals("|")) {
      List<Candidates> both =
          Lists.map(either.operands(), operand -> best(Variables.conjuncts(operand), at));
      return Stream.of(
          new Candidates(
              new Operation(at, "++", Lists.map(both, Candidates::values)),
              both.get(0).size + both.get(1).size,
              false));
    } else if (condition instanceof Operation same && same.operator().equals("==")) {
      return Stream.of(0, 1)
          .filter(side -> isKnown(same.operands().get(side)))
          .flatMap(
              side ->
                  back(
                      same.operands().get(1 - side),
                      new Candidates(
                          first(same.operands().get(side)),
                          sizeOf(same.operands().get(side)),
                          false)));
    } else if (condition instanceof Invocation predicate
        && Predicates.isPredicate(predicate)
        && compiler.library.named(predicate.anchor()).isEmpty()) {
      return predicate.arguments().components().stream()
          .flatMap(player -> ofPlayer(predicate, player));
    }
    return Stream.empty();
  }

  /** Each value by itself, so that candidates of any origin have the same width. */
  private static TmqlExpression first(TmqlExpression tuples) {
    Position at = tuples.position();
    return new TmqlExpression.Projection(
        at,
        tuples,
        new TmqlExpression.Tuple(
            at, List.of(new Component("", null, new Variable(at, "$0"), false, false)), false));
  }

  private boolean isKnown(@Nullable TmqlExpression node) {
    return node == null
        || (!Compiler.isAnonymous(node)
            && Collections.disjoint(Variables.mentioned(node), unbound));
  }

  private @Nullable Topic topicOf(@Nullable TmqlExpression node) {
    return node instanceof TmqlExpression.Reference reference ? compiler.find(reference) : null;
  }

  private Stream<Candidates> ofPlayer(Invocation predicate, Component player) {
    Position at = predicate.position();
    List<Component> all = predicate.arguments().components();
    if (!isKnown(predicate.anchor())
        || !all.stream().allMatch(each -> isKnown(each.role()))
        || !Variables.mentioned(player.value()).contains(variable)) {
      return Stream.empty();
    }
    Topic type = topicOf(predicate.anchor());
    boolean isIsa = Vocabulary.TYPE_INSTANCE.equals(type);
    List<Component> known = all.stream().filter(each -> isKnown(each.value())).toList();
    if (isIsa || Vocabulary.SUBCLASS_OF.equals(type)) {
      Topic role = topicOf(player.role());
      boolean isUpper = Vocabulary.TYPE.equals(role) || Vocabulary.SUPERCLASS.equals(role);
      boolean isLower = Vocabulary.INSTANCE.equals(role) || Vocabulary.SUBCLASS.equals(role);
      TmqlExpression other =
          known.size() == 1 && (isUpper || isLower) ? known.get(0).value() : null;
      // No step finds the characteristics of a type, or the subtypes of tm:subject.
      boolean isComplete =
          other != null
              && (isUpper
                  || isIsa
                  || (topicOf(other) != null && !Vocabulary.SUBJECT.equals(topicOf(other))))
              && (Variables.bare(player.value()) instanceof Variable
                  || (topicOf(other) != null && sizeOf(topicOf(other)) < WHOLE_MAP));
      return other == null || !isComplete
          ? Stream.empty()
          : back(
              player.value(),
              new Candidates(
                  new Step(at, other, isIsa ? Axis.TYPES : Axis.SUPERTYPES, isUpper, null),
                  isIsa && isLower ? sizeOf(topicOf(other)) : 10,
                  other instanceof TmqlExpression.Reference));
    }
    double size =
        known.stream()
            .mapToDouble(
                each -> sizeOf(each.value()) * Predicates.fanOut(type, topicOf(each.role())))
            .min()
            .orElse(sizeOf(type) + 1);
    Invocation associations =
        new Invocation(at, predicate.anchor(), new TmqlExpression.Tuple(at, known, true));
    return back(
        player.value(),
        new Candidates(new Step(at, associations, Axis.PLAYERS, true, player.role()), size, false));
  }

  /** The values of the variable from which a path can reach some others. */
  private Stream<Candidates> back(TmqlExpression path, Candidates reached) {
    if (path instanceof Variable start) {
      return start.name().equals(variable) ? Stream.of(reached) : Stream.empty();
    } else if (path instanceof TmqlExpression.Tuple tuple && tuple.operands().size() == 1) {
      return back(tuple.operands().get(0), reached);
    } else if (path instanceof TmqlExpression.Filter
        || path instanceof TmqlExpression.OfType
        || path instanceof TmqlExpression.Slice) {
      return back(((TmqlExpression.Postfix) path).input(), reached);
    }
    if (!(path instanceof Step step) || !isKnown(step.anchor()) || compiler.hasContent()) {
      return Stream.empty();
    }
    TmqlExpression anchor = step.anchor();
    double growth =
        switch (step.axis()) {
          case PLAYERS -> step.isForward() ? Predicates.fanOut(null, topicOf(anchor)) : 1;
          case TRAVERSE -> step.isForward() ? 30 : 0;
          case SCOPE -> step.isForward() ? 100 : 1;
          case REIFIER -> step.isForward() ? 0 : 1;
          case CHARACTERISTICS, ITEM, INDICATORS, LOCATORS -> step.isForward() ? 1 : 0;
          // Only the value of a characteristic, since atomifying anything else leaves it as it is.
          case ATOMIFY ->
              step.isForward()
                      && step.input() instanceof Step before
                      && before.axis() == Axis.CHARACTERISTICS
                      && before.isForward()
                      && isKnown(before.anchor())
                  ? MANY / 2
                  : 0;
          default -> 0;
        };
    return growth == 0
        ? Stream.empty()
        : back(
            step.input(),
            new Candidates(
                new Step(
                    step.position(),
                    reached.values,
                    step.axis(),
                    step.axis() == Axis.TRAVERSE || !step.isForward(),
                    step.axis() == Axis.ATOMIFY ? ((Step) step.input()).anchor() : anchor),
                reached.size * growth,
                false));
  }

  private double sizeOf(TmqlExpression node) {
    if (node instanceof TmqlExpression.OfType typed
        && typed.input() instanceof Variable all
        && all.name().equals("%_")) {
      return sizeOf(topicOf(typed.type()));
    } else if (node instanceof Step step && step.axis() == Axis.PLAYERS && !step.isForward()) {
      return sizeOf(step.input()) * Predicates.fanOut(null, topicOf(step.anchor()));
    }
    return node instanceof TmqlExpression.Postfix postfix
        ? sizeOf(postfix.input())
        : node instanceof Variable all && all.name().equals("%_") ? WHOLE_MAP : 1;
  }

  /** Of the instances of a type. */
  private static double sizeOf(@Nullable Topic type) {
    Link link = type == null ? null : Link.of(type);
    if (link != null) {
      return link.isSummary() ? 200 : 50 * MANY;
    }
    return switch (type instanceof Item.Word word ? word.id() : "") {
      case "log" -> 2;
      case "activity", "resource", "role", "group" -> 20;
      case "statistic" -> MANY;
      case "trace" -> 5 * MANY;
      case "event" -> 50 * MANY;
      case "" -> 5 * MANY;
      default -> WHOLE_MAP;
    };
  }
}
