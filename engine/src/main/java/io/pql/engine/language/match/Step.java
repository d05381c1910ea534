package io.pql.engine.language.match;

import org.jspecify.annotations.Nullable;

/** One statement of a pattern, and which of its matches is part of the pattern's current match. */
final class Step {
  final @Nullable String name;
  final Search search;

  final boolean joined;
  final boolean needsEvents;
  int current;

  Step(MatchPlan.Statement statement, Search search) {
    this.name = statement.name();
    this.search = search;
    this.joined = statement.joined();
    this.needsEvents = statement.needsEvents();
  }

  /**
   * The events of the current match are those of this array from {@link #from} up to {@link #to}.
   */
  int[] events() {
    return search.matches.events().array();
  }

  int from() {
    return search.matches.start(current);
  }

  int to() {
    return search.matches.end(current);
  }
}
