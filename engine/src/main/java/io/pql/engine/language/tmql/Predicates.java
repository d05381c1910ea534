package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Role;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.tmql.TmqlExpression;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the associations of a type with some players, starting from the player that has the fewest.
 */
final class Predicates {
  /** {@code players} is null for any item of the context map. */
  private record Wanted(Topic role, @Nullable TupleSet players) {
    boolean accepts(Item player, View view) {
      return players == null ? view.contains(player) : players.contains(player);
    }
  }

  private final Compiler compiler;

  Predicates(Compiler compiler) {
    this.compiler = compiler;
  }

  static boolean isPredicate(TmqlExpression.Invocation node) {
    List<TmqlExpression.Component> components = node.arguments().components();
    return components.isEmpty()
        ? node.arguments().isOpen()
        : components.stream().allMatch(component -> component.role() != null);
  }

  /** Roughly how many associations one topic plays a role in. */
  static double fanOut(@Nullable Topic type, @Nullable Topic role) {
    Link link = type == null ? null : Link.of(type);
    return switch (role instanceof Item.Word word ? word.id() : "") {
      case "part", "earlier", "later", "event", "tm-instance", "tm-subclass" -> 1;
      case "resource", "role", "group" -> link != null && link.isSummary() ? 10 : 1000;
      case "tm-type" -> 10_000;
      default -> 10;
    };
  }

  Compiled of(TmqlExpression.Invocation node, Known known) {
    Function<Context, Topic> anchor = compiler.anchor(node.anchor(), known);
    List<Function<Context, Wanted>> roles =
        Lists.map(node.arguments().components(), component -> wanted(component, known));
    Axes axes = known.axes();
    return new Compiled(
        Type.ITEM,
        context -> {
          Topic type = anchor.apply(context);
          List<Wanted> wanted = Lists.map(roles, role -> role.apply(context));
          boolean isTaxonomic =
              type.equals(Vocabulary.TYPE_INSTANCE) || type.equals(Vocabulary.SUBCLASS_OF);
          View view = context.view();
          return compiler
              .checking(
                  isTaxonomic
                      ? taxonomic(type, wanted, axes.taxonomy, view)
                      : candidates(type, wanted, axes, view))
              .map(
                  association ->
                      (node.arguments().isOpen() || association.roles().size() == wanted.size())
                              && matches(association, wanted, 0, new BitSet(), axes, view)
                          ? association
                          : null);
        });
  }

  private Function<Context, Wanted> wanted(TmqlExpression.Component component, Known known) {
    Function<Context, Topic> role = compiler.anchor(component.role(), known);
    if (Compiler.isAnonymous(component.value())) {
      return context -> new Wanted(role.apply(context), null);
    }
    Compiled values = compiler.compile(component.value(), known);
    Function<Context, TupleSet> players =
        values.once(
            context ->
                TupleSet.of(
                    compiler
                        .checking(values.run(context))
                        .map(
                            player -> {
                              if (player instanceof Item item) {
                                return item instanceof Item.Characteristic each
                                    ? each.of(each.owner(), false)
                                    : item;
                              }
                              throw compiler.wrongType(
                                  component.value().position(), "a player is a topic", player);
                            })));
    return context -> new Wanted(role.apply(context), players.apply(context));
  }

  private static Sequence<Association> candidates(
      Topic type, List<Wanted> wanted, Axes axes, View view) {
    Wanted start = null;
    double least = Double.MAX_VALUE;
    for (Wanted each : wanted) {
      double size =
          each.players == null ? Double.MAX_VALUE : each.players.size() * fanOut(type, each.role);
      start = size < least ? each : start;
      least = Math.min(least, size);
    }
    if (start == null) {
      return axes.taxonomy
          .instances(type, view.made, view)
          .map(
              item ->
                  item instanceof Association association && view.finds(item) ? association : null);
    }
    Topic role = start.role;
    TupleSet players = requireNonNull(start.players);
    Sequence<Association> found =
        players
            .values()
            .flatMap(
                player ->
                    player instanceof Topic topic
                        ? axes.associationsOf(
                            Item.identity(topic),
                            type,
                            role,
                            true,
                            Taxonomy.mapOf(topic, view),
                            view)
                        : Sequence.empty());
    // In the source, no two roles of an association have the same type.
    return players.size() > 1
            && (role.equals(Vocabulary.SUBJECT)
                || !(players.values().next() instanceof Item.Component)
                || view.made != null)
        ? TupleSet.distinct(found)
        : found;
  }

  /**
   * The associations of types and instances, or of supertypes and subtypes, which are in no map.
   */
  private static Sequence<Association> taxonomic(
      Topic type, List<Wanted> wanted, Taxonomy taxonomy, View view) {
    boolean isIsa = type.equals(Vocabulary.TYPE_INSTANCE);
    Topic lower = isIsa ? Vocabulary.INSTANCE : Vocabulary.SUBCLASS;
    Topic upper = isIsa ? Vocabulary.TYPE : Vocabulary.SUPERCLASS;
    TupleSet below = null;
    TupleSet above = null;
    for (Wanted each : wanted) {
      below = each.role.equals(lower) ? each.players : below;
      above = each.role.equals(upper) ? each.players : above;
    }
    BiFunction<Object, Topic, Association> pair =
        (one, other) ->
            new Association(
                type,
                List.of(new Role(lower, (Item) one), new Role(upper, other)),
                List.of(),
                null);
    TupleSet types = above;
    if (below == null && types != null) {
      return types
          .values()
          .flatMap(
              each ->
                  each instanceof Topic topic
                      ? (isIsa
                              ? taxonomy.instances(Item.identity(topic), view.made, view)
                              : taxonomy.subtypes(Item.identity(topic), view.made))
                          .map(one -> pair.apply(one, topic))
                      : Sequence.empty());
    }
    return (below == null ? view.all() : below.values())
        .flatMap(
            one -> {
              MadeMap map = Taxonomy.mapOf(one, view);
              if (types != null
                  && types.size() == 1
                  && types.values().next() instanceof Topic only) {
                Topic identity = Item.identity(only);
                boolean holds =
                    isIsa
                        ? taxonomy.isInstance(one, identity, view)
                        : one instanceof Topic topic
                            && (identity.equals(Vocabulary.SUBJECT)
                                || taxonomy
                                    .supertypes(Item.identity(topic), map)
                                    .contains(identity));
                return Sequence.of(holds ? pair.apply(one, only) : null);
              }
              Set<Topic> all =
                  isIsa
                      ? taxonomy.types((Item) one, map)
                      : one instanceof Topic topic
                          ? taxonomy.supertypes(Item.identity(topic), map)
                          : Set.of();
              return Sequence.<Topic>ofAll(
                      Lists.concat(
                          all,
                          types != null && (isIsa || one instanceof Topic)
                              ? List.of(Vocabulary.SUBJECT)
                              : List.of()))
                  .map(each -> pair.apply(one, each));
            });
  }

  /** Whether each wanted role from one on can have a role of the association to itself. */
  private boolean matches(
      Association association, List<Wanted> wanted, int next, BitSet taken, Axes axes, View view) {
    if (next == wanted.size()) {
      return true;
    } else if (next > 1) {
      compiler.execution.cancellation().check();
    }
    Wanted each = wanted.get(next);
    for (int i = taken.nextClearBit(0);
        i < association.roles().size();
        i = taken.nextClearBit(i + 1)) {
      Role role = association.roles().get(i);
      if (axes.taxonomy.conforms(role.type(), each.role, association.home())
          && each.accepts(role.player(), view)) {
        taken.set(i);
        if (matches(association, wanted, next + 1, taken, axes, view)) {
          return true;
        }
        taken.clear(i);
      }
    }
    return false;
  }
}
