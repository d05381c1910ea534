package io.pql.engine.language.match;

import io.pql.engine.expr.Rows;
import io.pql.engine.expr.ScanFrame;
import io.pql.engine.operator.FilterOperator;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Operator;
import io.pql.grammar.Scope;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the events of the current trace that pass some conditions. */
final class EventFilter {
  /** A condition {@code id <operator> limit} whose limit is the same for all events of a search. */
  record PositionBound(Operator operator, Supplier<ValueList> limit) {}

  /** So few events are quicker to try than to index. */
  private static final int FEW = 32;

  private final TraceState state;
  private final ScanFrame frame;
  private final int[] places;

  /** Depends on the event alone, so it is evaluated once, over whole columns. */
  private final @Nullable FilterOperator fixed;

  /** Depends on the trace, or on other events. */
  private final @Nullable FilterOperator varying;

  private final List<PositionBound> bounds;
  private final @Nullable EventsByValue byValue;

  /** The index, while the current search uses it. */
  private @Nullable EventsByValue indexed;

  private @Nullable BitSet candidates;

  /**
   * There are no candidates from {@code gapFrom} up to {@code gapTo}, which saves searching again.
   */
  private int gapFrom;

  private int gapTo;
  private int from;
  private int to;

  EventFilter(
      TraceState state,
      @Nullable FilterOperator fixed,
      @Nullable FilterOperator varying,
      List<PositionBound> bounds,
      @Nullable EventsByValue byValue) {
    this.byValue = byValue;
    this.state = state;
    this.frame = new ScanFrame(state.data, Scope.EVENT);
    this.fixed = fixed;
    this.varying = varying;
    this.bounds = bounds;
    this.places = new int[varying == null ? 0 : Rows.BATCH];
  }

  /** The first event from {@code event} on, in any trace, that can pass; beyond all if none can. */
  int nextCandidate(int event) {
    if (fixed == null) {
      return event;
    }
    if (candidates == null) {
      BitSet all = new BitSet();
      all.set(state.split.first(state.data, Scope.EVENT), state.split.end(state.data, Scope.EVENT));
      candidates = fixed.passing(state.data, Scope.EVENT, all);
    }
    if (event < gapFrom || event >= gapTo) {
      int next = candidates.nextSetBit(event);
      gapFrom = event;
      gapTo = next < 0 ? Integer.MAX_VALUE : next;
    }
    return gapTo;
  }

  /** Puts the passing events into an empty list, in order. May leave out those not in demand. */
  void select(IntList out, MatchPlan.Demand demand) {
    from = nextCandidate(state.firstEvent);
    to = state.endEvent;
    for (int i = 0; i < bounds.size() && from < to; i++) {
      narrow(bounds.get(i));
    }
    indexed = byValue != null && from < to - FEW && byValue.find(this) ? byValue : null;
    if (!demand.fromEnd()) {
      collect(from, out, demand.count());
      return;
    }
    // Look at an ever longer tail.
    for (long tail = 8; out.size() < demand.count(); tail *= 4) {
      out.truncate(0);
      collect((int) Math.max(from, to - tail), out, Integer.MAX_VALUE);
      if (to - tail <= from) {
        break;
      }
    }
  }

  private void collect(int start, IntList out, int enough) {
    int event = start < to ? next(start) : to;
    // Small batches first: when one event is enough, it is usually an early one.
    int portion = enough == Integer.MAX_VALUE ? Rows.BATCH : 4;
    while (event < to && out.size() < enough) {
      Rows rows = frame.rows().clear();
      for (; event < to && rows.size() < portion; event = next(event + 1)) {
        rows.add(event);
      }
      keepPassing(rows, out);
      portion = Math.min(Rows.BATCH, 4 * portion);
    }
  }

  private int next(int event) {
    return indexed == null ? nextCandidate(event) : indexed.next(event);
  }

  private void keepPassing(Rows rows, IntList out) {
    int count = varying == null ? rows.size() : varying.select(frame, places);
    for (int i = 0; i < count; i++) {
      out.add(rows.get(varying == null ? i : places[i]));
    }
  }

  /** Only a shortcut: the condition itself is still among the varying ones. */
  private void narrow(PositionBound bound) {
    ValueList limit = bound.limit().get();
    double number =
        limit.size() == 1 && Kinds.isNumber(limit.values().kinds[0])
            ? limit.values().number(0)
            : Double.NaN;
    if (limit.isNull()) {
      to = from;
    } else if (!limit.isList && number == Math.rint(number)) {
      long position = Math.max(-1, Math.min((long) number, state.endEvent - state.firstEvent + 1L));
      int event = state.firstEvent + (int) position - 1;
      switch (bound.operator()) {
        case GREATER -> from = Math.max(from, event + 1);
        case GREATER_OR_EQUAL -> from = Math.max(from, event);
        case LESS -> to = Math.min(to, event);
        case LESS_OR_EQUAL -> to = Math.min(to, event + 1);
        case EQUAL -> {
          from = Math.max(from, event);
          to = Math.min(to, event + 1);
        }
        default -> {}
      }
    }
  }
}
