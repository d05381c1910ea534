package io.pql.engine.language.match;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Ahead;
import io.pql.engine.Execution;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Split;
import io.pql.engine.value.IntList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The matches of a pattern in order. Other threads find those of the next splits meanwhile. */
final class MatchStream {
  /** A split with more matches than fit is finished by the thread that reads them. */
  private static final int MOST_INTS_AHEAD = 1 << 17;

  /**
   * Some matches of one split, each as its trace, its size, and a step and an event for each event.
   */
  private final class Part {
    final IntList found = new IntList();
    final TraceState state;
    final List<Step> steps;
    final PatternMatcher matcher;

    Part(Split split) {
      state = new TraceState(split, new Worker(plan.data(), execution));
      steps = StepBuilder.build(plan, state);
      matcher = new PatternMatcher(steps, state);
    }

    /** Replaces the matches with the next, until they take so many ints. */
    Part fill(int ints) {
      found.truncate(0);
      while (found.size() < ints && matcher.next()) {
        found.add(state.trace);
        found.add(0);
        int start = found.size();
        for (int i = 0; i < steps.size(); i++) {
          Step step = steps.get(i);
          for (int place = step.from(); place < step.to(); place++) {
            found.add(i);
            found.add(step.events()[place]);
          }
        }
        found.array()[start - 1] = (found.size() - start) / 2;
      }
      return this;
    }
  }

  private final MatchPlan plan;
  private final Execution execution;
  private final List<Split> splits;
  private final Ahead<Part> ahead;
  private @Nullable Part part;
  private int nextSplit;
  private int[] found = {};
  private int at;
  private int end;

  MatchStream(MatchPlan plan, Split whole, Execution execution) {
    this.plan = plan;
    this.execution = execution;
    splits =
        whole.isWhole() && execution.threads().count() > 1 ? Split.of(plan.data()) : List.of(whole);
    ahead =
        new Ahead<>(
            execution.threads(),
            splits.size(),
            split -> new Part(splits.get(split)).fill(MOST_INTS_AHEAD));
  }

  /** Moves to the next match, and tells whether there is one. */
  boolean next() {
    at = end;
    while (part == null || at == part.found.size()) {
      at = 0;
      end = 0;
      // One at a time, so that a match that fails or takes long holds back none before it.
      if (part == null || part.fill(1).found.size() == 0) {
        if (nextSplit == splits.size()) {
          return false;
        }
        Part prepared = ahead.take();
        part = prepared == null ? new Part(splits.get(nextSplit)) : prepared;
        nextSplit++;
      }
    }
    found = part.found.array();
    end = at + 2 + 2 * size();
    return true;
  }

  int trace() {
    return found[at];
  }

  /** How many events the match has. */
  int size() {
    return found[at + 1];
  }

  @Nullable String nameOf(int place) {
    return requireNonNull(part).steps.get(found[at + 2 + 2 * place]).name;
  }

  int event(int place) {
    return found[at + 3 + 2 * place];
  }

  void close() {
    ahead.stop();
  }
}
