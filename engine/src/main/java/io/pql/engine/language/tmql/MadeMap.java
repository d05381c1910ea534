package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Made;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Sequence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Topic map content, on the heap. Inside it, topics are their identities. */
final class MadeMap {
  private static final int BYTES_PER_ENTRY = 512;

  private final Map<Topic, Description> topics = new LinkedHashMap<>();
  private final Set<Association> associations = new LinkedHashSet<>();
  private final Map<Item, List<Association>> byPlayer = new HashMap<>();
  private final List<Object> items = new ArrayList<>();
  private final Budget budget = new Budget("topic map content");

  /** What is said of a topic here, which declares it if nothing has been. */
  Description declare(Topic identity) {
    budget.spend(BYTES_PER_ENTRY);
    return topics.computeIfAbsent(
        identity,
        unused -> {
          items.add(new Made(identity, this));
          return new Description();
        });
  }

  void add(Association added) {
    Association association = new Association(added.type(), added.roles(), added.scope(), this);
    if (associations.add(association)) {
      budget.spend(BYTES_PER_ENTRY);
      items.add(association);
      association.roles().stream()
          .map(Item.Role::player)
          .distinct()
          .forEach(
              player ->
                  byPlayer.computeIfAbsent(player, unused -> new ArrayList<>()).add(association));
    }
  }

  @Nullable Description of(Topic identity) {
    return topics.get(identity);
  }

  /** A topic as this content has it, if it does. */
  Topic lifted(Topic topic) {
    Topic identity = Item.identity(topic);
    return topics.containsKey(identity) ? new Made(identity, this) : topic;
  }

  boolean has(Association association) {
    return associations.contains(
        new Association(association.type(), association.roles(), association.scope(), this));
  }

  List<Association> associationsOf(Topic player) {
    return byPlayer.getOrDefault(Item.identity(player), List.of());
  }

  /** Its topics and associations, in the order in which they were declared. */
  Sequence<Object> items() {
    return Sequence.ofAll(items);
  }
}
