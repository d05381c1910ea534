package io.pql.engine.match;

import org.jspecify.annotations.Nullable;

/** One statement of a block, and which of its matches is part of the block's current match. */
final class Step {
  final @Nullable String name;
  final Search search;

  /** Whether it is searched again for each match so far, and adds to that match. */
  final boolean joined;

  /** Whether it fails in every trace without a passing event. */
  final boolean needsEvents;

  int current;

  Step(@Nullable String name, Search search, boolean joined, boolean needsEvents) {
    this.name = name;
    this.search = search;
    this.joined = joined;
    this.needsEvents = needsEvents;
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
