package io.pql.engine.sequence;

import io.pql.engine.Cancellation;
import io.pql.engine.Execution;
import io.pql.engine.Threads;
import io.pql.engine.store.Split;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The loops of one pass's code, and the helpers that share them. Code has buffers, so each helper
 * runs a copy of it, compiled from the same statement.
 *
 * @param <C> what the language's code is run in
 */
public final class Crew<C> {
  /** What a language must tell for its loops to be shared. */
  public interface Sharing<C> {
    /** Compiles the statement again, with a crew that works {@link #alone}. */
    Copy<C> copy();

    /** Whether a value is only data, which any thread may read, and refers to no code. */
    boolean isPlain(Object value);

    /** Whether a context is, once a copy has adopted it. */
    boolean isPlainContext(C context);
  }

  /**
   * A helper's code.
   *
   * @param adopt makes a context of the original code one of this
   */
  public record Copy<C>(Crew<C> crew, UnaryOperator<C> adopt) {}

  /** Older chunks are probably of loops that have been left. */
  private static final int MOST_POSTED_PER_THREAD = 16;

  final Cancellation cancellation;
  final Threads threads;
  private final @Nullable Sharing<C> sharing;
  private final List<Loop<C>> loops = new ArrayList<>();
  private final Queue<Copy<C>> idle = new ConcurrentLinkedQueue<>();
  private final Deque<Runnable> posted = new ArrayDeque<>();
  private int helpers;
  private volatile boolean hasGivenUp;

  private Crew(Execution execution, @Nullable Sharing<C> sharing) {
    this.cancellation = execution.cancellation();
    this.threads = execution.threads();
    this.sharing = sharing;
  }

  public static <C> Crew<C> alone(Execution execution) {
    return new Crew<>(execution, null);
  }

  /** One with helpers, if there are any and logs of so many events are worth them. */
  public static <C> Crew<C> of(Execution execution, int events, Sharing<C> sharing) {
    boolean isWorthIt = execution.threads().count() > 1 && events > Split.LEAST_ROWS;
    return new Crew<>(execution, isWorthIt ? sharing : null);
  }

  /** Must be called while compiling, in the same order for every copy. */
  public Loop<C> loop(Loop.Body<C> body) {
    loops.add(new Loop<>(this, loops.size(), body));
    return loops.get(loops.size() - 1);
  }

  boolean hasHelpers() {
    return sharing != null && !hasGivenUp;
  }

  boolean canShare(C context) {
    return sharing != null && !hasGivenUp && sharing.isPlainContext(context);
  }

  boolean isPlain(Object value) {
    return sharing != null && sharing.isPlain(value);
  }

  /** Offers the helpers some work that need not be done. */
  synchronized void post(Runnable work) {
    if (hasGivenUp) {
      return;
    } else if (posted.size() == MOST_POSTED_PER_THREAD * threads.count()) {
      posted.remove();
    }
    posted.add(work);
    if (helpers < threads.count() - 1) {
      helpers++;
      threads.offer(this::drain);
    }
  }

  synchronized void withdraw(Runnable work) {
    posted.remove(work);
  }

  private void drain() {
    for (Runnable work = takeOrLeave(); work != null; work = takeOrLeave()) {
      work.run();
    }
  }

  private synchronized @Nullable Runnable takeOrLeave() {
    helpers -= posted.isEmpty() ? 1 : 0;
    return posted.poll();
  }

  /**
   * On a helper, gives some work a copy of a loop's body. If that fails, the caller's thread will
   * meet the same failure, or it was for want of memory; either way it then works alone.
   */
  void help(Loop<C> loop, C context, Consumer<Loop.Each> work) {
    Sharing<C> language = sharing;
    if (language == null || hasGivenUp) {
      return;
    }
    try {
      Budget.sharedAmong(
          2 * threads.count(),
          () -> {
            Copy<C> known = idle.poll();
            Copy<C> copy = known == null ? language.copy() : known;
            work.accept(copy.crew.loops.get(loop.number).body.in(copy.adopt.apply(context)));
            idle.add(copy);
          });
    } catch (RuntimeException | Error e) {
      giveUp();
    }
  }

  void giveUp() {
    hasGivenUp = true;
    idle.clear();
  }
}
