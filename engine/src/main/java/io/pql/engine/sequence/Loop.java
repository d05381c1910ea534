package io.pql.engine.sequence;

import org.jspecify.annotations.Nullable;

/**
 * One place in a statement's code that does something for each of some values. A run that takes
 * long is shared with other threads, which changes neither its results nor where it fails.
 *
 * @param <C> what the language's code is run in
 */
public final class Loop<C> {
  /** The work for each value. */
  public interface Each {
    /** {@code position} counts the values of one run from 0. */
    Sequence<Object> of(Object value, long position);
  }

  /** Starts a run. */
  public interface Body<C> {
    Each in(C context);
  }

  /** A run is shared once it has taken so long. */
  private static final long PATIENCE_NANOS = 2_000_000;

  /**
   * So many runs of a loop watch the clock from their second value on; the first may pay for work
   * that is done once. One that runs more often is an inner loop, and waits for {@link #MANY}.
   */
  private static final int WATCHED_RUNS = 16;

  private static final int MANY = 256;

  final Crew<C> crew;

  /** Which of its crew's loops it is: the same in every copy of the code. */
  final int number;

  final Body<C> body;
  private long runs;

  Loop(Crew<C> crew, int number, Body<C> body) {
    this.crew = crew;
    this.number = number;
    this.body = body;
  }

  /** The results for each value, one after the other. */
  public Sequence<Object> over(Sequence<?> values, C context) {
    return new Run(values, context, runs++ < WATCHED_RUNS ? 1 : MANY);
  }

  private final class Run extends Flattened<Object> {
    private final Sequence<?> values;
    private final C context;
    private final Each each;
    private final long firstTimed;
    private long position;
    private long nextLook;
    private long start;
    private @Nullable SharedRun<C> shared;

    Run(Sequence<?> values, C context, long firstTimed) {
      this.values = values;
      this.context = context;
      this.each = body.in(context);
      this.firstTimed = firstTimed;
      this.nextLook = crew.hasHelpers() ? firstTimed : -1;
    }

    @Override
    @Nullable Sequence<Object> nextPart() {
      crew.cancellation.check();
      if (shared == null && position == nextLook) {
        look();
      }
      if (shared != null) {
        return shared.nextPart();
      }
      Object value = values.next();
      return value == null ? null : each.of(value, position++);
    }

    @Override
    boolean preparePart(long deadline) {
      return (shared != null && shared.hasChunk()) || values.prepare(deadline);
    }

    private void look() {
      long now = System.nanoTime();
      long done = position - firstTimed;
      start = done == 0 ? now : start;
      if (now - start < PATIENCE_NANOS) {
        nextLook += 1 + done / 2;
      } else if (crew.canShare(context)) {
        shared = new SharedRun<>(Loop.this, context, each, values, position, (now - start) / done);
      }
    }
  }
}
