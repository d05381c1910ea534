package io.pql.engine.match;

import java.util.List;
import java.util.function.Consumer;

/** A filter and the selectors after it: the body of a statement or of a value expression. */
final class Search {
  final EventFilter filter;
  final Matches matches;
  private final List<Consumer<Matches>> selectors;
  private final int enough;

  /**
   * {@code enough} is how many passing events can matter, as {@link EventFilter#select} takes it.
   */
  Search(EventFilter filter, List<Consumer<Matches>> selectors, int enough, TraceState state) {
    this.filter = filter;
    this.selectors = selectors;
    this.enough = enough;
    this.matches = new Matches(state);
  }

  Matches run() {
    matches.reset(filter, enough);
    for (int i = 0; i < selectors.size(); i++) {
      selectors.get(i).accept(matches);
    }
    return matches;
  }
}
