package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Component;
import io.pql.engine.language.tmql.Item.Made;
import io.pql.engine.language.tmql.Item.Member;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.language.tmql.Item.Word;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.Scope;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Types and instances, supertypes and subtypes: with all that follows from them, or only the direct
 * ones.
 */
final class Taxonomy {
  private final SourceMap source;
  private final boolean isTransitive;
  private final Map<Topic, Set<Topic>> closures = new HashMap<>();

  Taxonomy(SourceMap source, boolean isTransitive) {
    this.source = source;
    this.isTransitive = isTransitive;
  }

  /** The content that an item comes from, or else that of the view. */
  static @Nullable MadeMap mapOf(Object item, View view) {
    MadeMap own =
        item instanceof Made made
            ? made.map()
            : item instanceof Association association
                ? association.home()
                : item instanceof Item.Characteristic characteristic
                        && characteristic.owner() instanceof Made made
                    ? made.map()
                    : null;
    return own == null || (view.made != null && view.contains(item)) ? view.made : own;
  }

  Collection<Topic> directTypes(Item item, @Nullable MadeMap map) {
    Description description =
        item instanceof Topic topic && map != null ? map.of(Item.identity(topic)) : null;
    if (description != null) {
      return description.types();
    } else if (item instanceof Component component) {
      Member activity =
          component.scope() == Scope.EVENT
              ? source.column(Facet.ACTIVITY).at(component.row())
              : null;
      return activity == null
          ? List.of(Vocabulary.of(component.scope()))
          : List.of(Vocabulary.of(Scope.EVENT), activity);
    } else if (item instanceof Word word) {
      Description predefined = source.vocabulary.of(word);
      return predefined == null ? List.of() : predefined.types();
    }
    return List.of(
        item instanceof Member member
            ? member.facet().type
            : item instanceof Association association
                ? association.type()
                : item instanceof Item.Characteristic characteristic
                    ? characteristic.type()
                    : Vocabulary.STATISTIC);
  }

  private Collection<Topic> directSupertypes(Topic type, @Nullable MadeMap map) {
    Set<Topic> all = new LinkedHashSet<>();
    if (type instanceof Member member && member.facet() == Facet.ACTIVITY) {
      all.add(Vocabulary.of(Scope.EVENT));
      source
          .ontology
          .typesOf(member.text())
          .forEach(name -> all.add(new Member(Facet.ACTIVITY, name)));
    }
    Stream.of(source.vocabulary.of(type), map == null ? null : map.of(type))
        .filter(Objects::nonNull)
        .forEach(description -> all.addAll(description.supertypes()));
    return all;
  }

  /** Of an identity, as identities. */
  Set<Topic> supertypes(Topic type, @Nullable MadeMap map) {
    Set<Topic> all = map == null ? closures.get(type) : null;
    if (all != null) {
      return all;
    }
    all = new LinkedHashSet<>(isTransitive ? List.of(type) : directSupertypes(type, map));
    for (Deque<Topic> pending = new ArrayDeque<>(isTransitive ? all : List.of());
        !pending.isEmpty(); ) {
      directSupertypes(pending.remove(), map).stream().filter(all::add).forEach(pending::add);
    }
    all.remove(Vocabulary.SUBJECT);
    if (!isTransitive) {
      all.remove(type);
    }
    if (map == null && (type instanceof Word || type instanceof Member)) {
      closures.put(type, all);
    }
    return all;
  }

  Set<Topic> types(Item item, @Nullable MadeMap map) {
    Set<Topic> all = new LinkedHashSet<>();
    directTypes(item, map)
        .forEach(type -> all.addAll(isTransitive ? supertypes(type, map) : List.of(type)));
    all.remove(Vocabulary.SUBJECT);
    return all;
  }

  /** Whether a type passes the test of an anchor. Both are identities. */
  boolean conforms(Topic type, Topic anchor, @Nullable MadeMap map) {
    return type.equals(anchor)
        || anchor.equals(Vocabulary.SUBJECT)
        || (isTransitive && supertypes(type, map).contains(anchor));
  }

  boolean isInstance(Object value, Topic type, View view) {
    if (!(value instanceof Item item) || type.equals(Vocabulary.SUBJECT)) {
      return value instanceof Item;
    }
    MadeMap map = mapOf(item, view);
    if (map == null && item instanceof Component component && type instanceof Word) {
      return type.equals(Vocabulary.of(component.scope()));
    }
    for (Topic direct : directTypes(item, map)) {
      if (conforms(direct, type, map)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the source can have types of characteristic below this one. */
  static boolean isBroad(Topic anchor) {
    return anchor.equals(Vocabulary.SUBJECT) || anchor.equals(Vocabulary.OCCURRENCE);
  }

  Sequence<Topic> subtypes(Topic type, @Nullable MadeMap map) {
    boolean hasActivities =
        type.equals(Vocabulary.of(Scope.EVENT)) || type instanceof Member || map != null;
    Set<Topic> candidates = new LinkedHashSet<>(List.of(type));
    candidates.addAll(hasActivities ? source.members(Facet.ACTIVITY) : List.of());
    candidates.addAll(source.vocabulary.topics());
    (map == null ? Sequence.empty() : map.items())
        .forEach(item -> candidates.add(item instanceof Made made ? made.identity() : type));
    return Sequence.<Topic>ofAll(List.copyOf(candidates))
        .filter(candidate -> supertypes(candidate, map).contains(type));
  }

  /** Each once, and components in the order of the files. The view may not find them all. */
  Sequence<Object> instances(Topic type, @Nullable MadeMap map, View view) {
    if (type.equals(Vocabulary.SUBJECT)) {
      return view.all();
    }
    Sequence<Object> ofSource =
        view.hasSource() ? inSource(type).map(item -> item) : Sequence.empty();
    Sequence<Object> all =
        ofSource.then(
            () ->
                Sequence.<Object>ofAll(source.vocabulary.topics())
                    .filter(word -> isInstance(word, type, view)));
    return map == null
        ? all
        : all.filter(item -> !view.isShadowed(item))
            .then(() -> map.items().filter(item -> isInstance(item, type, view)));
  }

  private Sequence<? extends Item> inSource(Topic type) {
    int logs = source.data.size(Scope.LOG);
    Link link = Link.of(type);
    if (link != null) {
      return source.associations.all(link, 0, logs);
    } else if (type instanceof Member member && member.facet() == Facet.ACTIVITY) {
      return source
          .column(Facet.ACTIVITY)
          .events(
              isTransitive
                  ? Lists.map(
                      source.ontology.withSubtypes(member.text()),
                      name -> new Member(Facet.ACTIVITY, name))
                  : List.of(member));
    }
    for (Scope scope : Scope.values()) {
      if (type.equals(Vocabulary.of(scope))) {
        return source.components(scope);
      }
    }
    for (Facet facet : Facet.values()) {
      if (type.equals(facet.type)) {
        return Sequence.ofAll(source.members(facet));
      }
    }
    return source.statistics(0, type.equals(Vocabulary.STATISTIC) ? logs : 0);
  }
}
