package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Role;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.language.tmql.Item.Word;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The types of association. Each has two roles. */
@SuppressWarnings("ImmutableEnumChecker") // Words are records of a string.
enum Link {
  CONTAINS("whole", "part", null, null),
  FOLLOWED_BY("earlier", "later", null, null),
  PERFORMED_BY("event", "resource", null, Facet.RESOURCE),
  PERFORMED_AS("event", "role", null, Facet.ROLE),
  PERFORMED_IN("event", "group", null, Facet.GROUP),
  DIRECTLY_FOLLOWS("before", "after", Facet.ACTIVITY, Facet.ACTIVITY),
  HANDOVER("giver", "taker", Facet.RESOURCE, Facet.RESOURCE),
  PERFORMS("resource", "activity", Facet.RESOURCE, Facet.ACTIVITY),
  HAS_ROLE("resource", "role", Facet.RESOURCE, Facet.ROLE),
  MEMBER_OF("resource", "group", Facet.RESOURCE, Facet.GROUP);

  static final List<Link> ALL = List.of(values());

  final Word type = new Word(name().toLowerCase(Locale.ROOT).replace('_', '-'));
  final Word firstRole;
  final Word secondRole;

  /** What plays each role; null for a component. */
  final @Nullable Facet first;

  final @Nullable Facet second;

  Link(String firstRole, String secondRole, @Nullable Facet first, @Nullable Facet second) {
    this.firstRole = new Word(firstRole);
    this.secondRole = new Word(secondRole);
    this.first = first;
    this.second = second;
  }

  static @Nullable Link of(Topic type) {
    for (Link link : ALL) {
      if (link.type.equals(type)) {
        return link;
      }
    }
    return null;
  }

  boolean isSummary() {
    return first != null;
  }

  Association between(Topic one, Topic other, List<Topic> scope) {
    return new Association(
        type, List.of(new Role(firstRole, one), new Role(secondRole, other)), scope, null);
  }
}
