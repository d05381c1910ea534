package io.pql.engine.language.tmql;

import io.pql.engine.language.tmql.Item.Topic;
import java.util.LinkedHashSet;
import java.util.Set;

/** What is said of a topic that lives on the heap. */
record Description(
    Set<Topic> types,
    Set<Topic> supertypes,
    Set<Item.Characteristic> characteristics,
    Set<String> indicators,
    Set<String> locators) {
  Description() {
    this(
        new LinkedHashSet<>(),
        new LinkedHashSet<>(),
        new LinkedHashSet<>(),
        new LinkedHashSet<>(),
        new LinkedHashSet<>());
  }

  void addAll(Description other) {
    types.addAll(other.types);
    supertypes.addAll(other.supertypes);
    characteristics.addAll(other.characteristics);
    indicators.addAll(other.indicators);
    locators.addAll(other.locators);
  }
}
