package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Characteristic;
import io.pql.engine.language.tmql.Item.Made;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.Scope;
import io.pql.grammar.tmql.TmqlExpression.Axis;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The steps from one value. Anchors are identities, and a step that is not defined for a value is
 * empty.
 */
final class Axes {
  private final SourceMap source;
  final Taxonomy taxonomy;

  Axes(SourceMap source, boolean isTransitive) {
    this.source = source;
    this.taxonomy = new Taxonomy(source, isTransitive);
  }

  Sequence<?> step(Axis axis, boolean isForward, Object value, Topic anchor, View view) {
    MadeMap map = Taxonomy.mapOf(value, view);
    if (axis == Axis.ATOMIFY) {
      return isForward
          ? Sequence.of(value instanceof Characteristic each ? each.of(each.owner(), true) : value)
          : withValue(value, anchor, view);
    } else if (Atoms.plain(value) instanceof String text
        && !isForward
        && (axis == Axis.LOCATORS || axis == Axis.INDICATORS || axis == Axis.ITEM)) {
      return identified(axis, text, view);
    } else if (axis == Axis.TYPES && isForward) {
      return value instanceof Item item ? lifted(taxonomy.types(item, map), map) : Sequence.empty();
    } else if (value instanceof Topic topic) {
      return isForward
          ? from(Item.identity(topic), axis, anchor, map, view)
          : backFrom(Item.identity(topic), axis, anchor, map, view);
    } else if (value instanceof Association association) {
      return from(association, axis, isForward, anchor, map, view);
    } else if (value instanceof Characteristic each && axis == Axis.CHARACTERISTICS && !isForward) {
      return Sequence.of(taxonomy.conforms(each.type(), anchor, map) ? each.owner() : null);
    }
    return value instanceof Characteristic each && axis == Axis.SCOPE && isForward
        ? lifted(each.scope(), map)
        : Sequence.empty();
  }

  private static Sequence<Topic> lifted(Collection<Topic> topics, @Nullable MadeMap map) {
    return Sequence.<Topic>ofAll(List.copyOf(topics))
        .map(topic -> map == null ? topic : map.lifted(topic));
  }

  static Item playerOf(Item.Role role, @Nullable MadeMap map) {
    return map != null && role.player() instanceof Topic topic ? map.lifted(topic) : role.player();
  }

  private Sequence<?> from(Topic topic, Axis axis, Topic anchor, @Nullable MadeMap map, View view) {
    Description made = map == null ? null : map.of(topic);
    return switch (axis) {
      case SUPERTYPES -> lifted(taxonomy.supertypes(topic, map), map);
      case TRAVERSE ->
          associationsOf(topic, anchor, Vocabulary.SUBJECT, true, map, view)
              .flatMap(association -> others(association, topic, map));
      case CHARACTERISTICS -> characteristics(topic, anchor, map);
      case LOCATORS ->
          Sequence.<String>ofAll(
                  made == null ? source.locators(topic) : List.copyOf(made.locators()))
              .map(Atoms::iri);
      case INDICATORS ->
          Sequence.<String>ofAll(
                  made == null ? source.indicators(topic) : List.copyOf(made.indicators()))
              .map(Atoms::iri);
      case ITEM -> Sequence.of(source.idOf(topic));
      case REIFIER ->
          topic instanceof Item.Statistic statistic
              ? Sequence.of(statistic.summary())
              : View.logOf(topic) < 0 ? Sequence.empty() : source.items(View.logOf(topic));
      default -> Sequence.empty();
    };
  }

  /** All players, less one that is the topic. */
  private static Sequence<Item> others(
      Association association, Topic topic, @Nullable MadeMap map) {
    List<Item.Role> roles = new ArrayList<>(association.roles());
    roles.remove(Lists.map(roles, Item.Role::player).indexOf(topic));
    return Sequence.<Item.Role>ofAll(roles).map(role -> playerOf(role, map));
  }

  Sequence<Characteristic> characteristics(Topic topic, Topic anchor, @Nullable MadeMap map) {
    Description made = map == null ? null : map.of(topic);
    Sequence<Characteristic> all =
        map == null || made == null
            ? source.characteristics(topic, Taxonomy.isBroad(anchor) ? null : anchor)
            : Sequence.<Characteristic>ofAll(List.copyOf(made.characteristics()))
                .map(each -> each.of(map.lifted(topic), false));
    return all.filter(each -> conforms(each, anchor, map));
  }

  /** Content need not say that the type of an occurrence is a kind of occurrence. */
  private boolean conforms(Characteristic each, Topic anchor, @Nullable MadeMap map) {
    return taxonomy.conforms(each.type(), anchor, map)
        || (map != null && !each.isName() && anchor.equals(Vocabulary.OCCURRENCE));
  }

  private Sequence<?> backFrom(
      Topic topic, Axis axis, Topic anchor, @Nullable MadeMap map, View view) {
    return switch (axis) {
      case TYPES -> taxonomy.instances(topic, map, view).filter(view::finds);
      case SUPERTYPES ->
          taxonomy.subtypes(topic, map).map(type -> map == null ? type : map.lifted(type));
      case PLAYERS -> associationsOf(topic, Vocabulary.SUBJECT, anchor, false, map, view);
      case ROLES ->
          Sequence.<Link>ofAll(Link.ALL)
              .filter(link -> link.firstRole.equals(topic) || link.secondRole.equals(topic))
              .flatMap(link -> source.associations.all(link, 0, source.data.size(Scope.LOG)))
              .filter(each -> view.finds(each) && !view.isShadowed(each))
              .then(
                  () ->
                      madeAssociations(map)
                          .flatMap(
                              each ->
                                  Sequence.<Item.Role>ofAll(each.roles())
                                      .map(role -> role.type().equals(topic) ? each : null)));
      case SCOPE -> scopedBy(topic, map, view);
      default -> Sequence.empty();
    };
  }

  private static Sequence<Association> madeAssociations(@Nullable MadeMap map) {
    return map == null
        ? Sequence.empty()
        : map.items().map(item -> item instanceof Association association ? association : null);
  }

  private Sequence<Characteristic> madeCharacteristics(@Nullable MadeMap map) {
    return map == null
        ? Sequence.empty()
        : map.items()
            .flatMap(
                item ->
                    item instanceof Made made
                        ? characteristics(made.identity(), Vocabulary.SUBJECT, map)
                        : Sequence.empty());
  }

  private Sequence<Item> scopedBy(Topic topic, @Nullable MadeMap map, View view) {
    int log = View.logOf(topic);
    return source
        .associations
        .summaries(Math.max(log, 0), log + 1)
        .<Item>map(each -> view.finds(each) && !view.isShadowed(each) ? each : null)
        .then(
            () ->
                source
                    .ofMembersAndWords(log >= 0)
                    .map(
                        each ->
                            each.scope().contains(topic)
                                    && view.finds(each)
                                    && !view.isShadowed(each.owner())
                                ? each
                                : null))
        .then(() -> madeAssociations(map).map(each -> each.scope().contains(topic) ? each : null))
        .then(
            () -> madeCharacteristics(map).map(each -> each.scope().contains(topic) ? each : null));
  }

  /**
   * Those of a type in which a topic plays a role: once for each such role, or just {@code once}.
   */
  Sequence<Association> associationsOf(
      Topic player, Topic type, Topic role, boolean once, @Nullable MadeMap map, View view) {
    // Content that is no part of the context map stands by itself.
    boolean isApart = map != null && !map.equals(view.made) && map.of(player) != null;
    Sequence<Association> found = Sequence.empty();
    for (Link link : isApart || !view.hasSource() ? List.<Link>of() : Link.ALL) {
      boolean isWanted = type.equals(link.type) || type.equals(Vocabulary.SUBJECT);
      boolean asFirst =
          isWanted && (role.equals(link.firstRole) || role.equals(Vocabulary.SUBJECT));
      if (asFirst) {
        found = found.then(() -> source.associations.of(player, link, true));
      }
      if (isWanted && (role.equals(link.secondRole) || role.equals(Vocabulary.SUBJECT))) {
        found =
            found.then(
                () ->
                    source
                        .associations
                        .of(player, link, false)
                        .filter(
                            each ->
                                !(once && asFirst && each.roles().get(0).player().equals(player))));
      }
    }
    found =
        view.isWhole() && view.made == null
            ? found
            : found.filter(each -> view.finds(each) && !view.isShadowed(each));
    return map == null
        ? found
        : found.then(
            () ->
                Sequence.<Association>ofAll(map.associationsOf(player))
                    .filter(each -> taxonomy.conforms(each.type(), type, map))
                    .flatMap(
                        each ->
                            Sequence.<Item.Role>ofAll(each.roles())
                                .map(
                                    its ->
                                        its.player().equals(player)
                                                && taxonomy.conforms(its.type(), role, map)
                                            ? each
                                            : null)
                                .slice(0, once ? 1 : Long.MAX_VALUE)));
  }

  private Sequence<?> from(
      Association association,
      Axis axis,
      boolean isForward,
      Topic anchor,
      @Nullable MadeMap map,
      View view) {
    Sequence<Item.Role> roles = Sequence.ofAll(association.roles());
    if (isForward) {
      return switch (axis) {
        case PLAYERS ->
            roles.map(
                role -> taxonomy.conforms(role.type(), anchor, map) ? playerOf(role, map) : null);
        case ROLES -> lifted(Lists.map(association.roles(), Item.Role::type), map);
        case SCOPE -> lifted(association.scope(), map);
        default -> Sequence.empty();
      };
    } else if (axis == Axis.TRAVERSE) {
      return roles
          .map(
              role ->
                  playerOf(role, map) instanceof Topic player
                          && taxonomy.isInstance(player, anchor, view)
                      ? Item.identity(player)
                      : null)
          .flatMap(
              player ->
                  associationsOf(player, Vocabulary.SUBJECT, Vocabulary.SUBJECT, true, map, view))
          .filter(other -> !Atoms.keyOf(other).equals(Atoms.keyOf(association)));
    }
    return Sequence.of(axis == Axis.REIFIER ? source.associations.statisticOf(association) : null);
  }

  /** The characteristics with a value. They include all that conform to an anchor. */
  private Sequence<?> withValue(Object value, Topic anchor, View view) {
    Object key = Atoms.keyOf(value instanceof Characteristic each ? each.value() : value);
    if (key instanceof Item) {
      return Sequence.empty();
    }
    return (view.hasSource()
            ? source.withValue(key, Taxonomy.isBroad(anchor) ? null : anchor)
            : source.ofMembersAndWords(false).filter(each -> Atoms.keyOf(each.value()).equals(key)))
        .filter(each -> view.finds(each) && !view.isShadowed(each.owner()))
        .then(
            () ->
                madeCharacteristics(view.made)
                    .filter(each -> Atoms.keyOf(each.value()).equals(key)));
  }

  private Sequence<Topic> identified(Axis axis, String text, View view) {
    Sequence<Topic> ofSource =
        axis == Axis.LOCATORS
            ? source
                .components(Scope.LOG)
                .map(log -> source.locators(log).contains(text) ? log : null)
            : Sequence.of(axis == Axis.ITEM ? source.withId(text) : source.withIri(text));
    MadeMap map = view.made;
    return map == null
        ? ofSource
        : TupleSet.distinct(
            ofSource
                .map(map::lifted)
                .then(
                    () ->
                        map.items()
                            .map(
                                item ->
                                    item instanceof Made made
                                            && from(
                                                        made.identity(),
                                                        axis,
                                                        Vocabulary.SUBJECT,
                                                        map,
                                                        view)
                                                    .filter(each -> Atoms.plain(each).equals(text))
                                                    .next()
                                                != null
                                        ? made
                                        : null)));
  }
}
