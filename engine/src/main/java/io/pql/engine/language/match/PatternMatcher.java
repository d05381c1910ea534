package io.pql.engine.language.match;

import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import java.util.List;

/**
 * Produces the matches of a pattern one at a time, so that a huge product of statements streams.
 */
final class PatternMatcher {
  private final TraceState state;
  private final List<Step> steps;
  private final int[] eventStarts;
  private boolean matching;

  PatternMatcher(List<Step> steps, TraceState state) {
    this.state = state;
    this.steps = steps;
    this.eventStarts = state.data.starts(Scope.TRACE, Scope.EVENT);
  }

  /** Moves every step to its part of the next match, and tells whether there is one. */
  boolean next() {
    matching = matching && advance(steps.size() - 1);
    while (!matching && nextTrace()) {
      matching = searchUnjoined() && advance(start(0));
    }
    return matching;
  }

  /** Passes over the other matches of the current trace. */
  void leaveTrace() {
    matching = false;
  }

  private boolean nextTrace() {
    int traces = state.split.end(state.data, Scope.TRACE);
    int trace = state.trace + 1;
    for (int i = 0; i < steps.size() && trace < traces; i++) {
      if (steps.get(i).needsEvents) {
        int event = steps.get(i).search.filter.nextCandidate(eventStarts[trace]);
        trace = event >= eventStarts[traces] ? traces : Dataset.owner(eventStarts, event, trace);
      }
    }
    if (trace >= traces) {
      state.trace = traces;
      return false;
    }
    state.enter(trace);
    return true;
  }

  private boolean searchUnjoined() {
    for (int i = 0; i < steps.size(); i++) {
      if (!steps.get(i).joined && steps.get(i).search.run().count() == 0) {
        return false;
      }
    }
    return true;
  }

  /** Puts a step before its first match, given the matches of the steps before it. */
  private int start(int index) {
    Step step = steps.get(index);
    if (step.joined) {
      Matches matches = step.search.run();
      matches.merge(matches.count() > 0);
    }
    step.current = -1;
    return index;
  }

  /** Turns the steps like the wheels of a counter, starting with the one at {@code from}. */
  private boolean advance(int from) {
    int index = from;
    while (index >= 0) {
      state.cancellation.check();
      Step step = steps.get(index);
      if (++step.current >= step.search.matches.count()) {
        index--;
      } else if (index == steps.size() - 1) {
        return true;
      } else {
        index = start(index + 1);
      }
    }
    return false;
  }
}
