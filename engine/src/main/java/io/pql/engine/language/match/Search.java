package io.pql.engine.language.match;

import java.util.List;
import java.util.function.Consumer;

/** A filter and the selectors after it: the body of a statement or of a value expression. */
final class Search {
  final EventFilter filter;
  final Matches matches;
  private final List<Consumer<Matches>> selectors;
  private final MatchPlan.Demand demand;

  Search(EventFilter filter, List<Consumer<Matches>> selectors, MatchPlan.Demand demand) {
    this.filter = filter;
    this.selectors = selectors;
    this.demand = demand;
    this.matches = new Matches();
  }

  Matches run() {
    matches.reset(filter, demand);
    for (int i = 0; i < selectors.size(); i++) {
      selectors.get(i).accept(matches);
    }
    return matches;
  }
}
