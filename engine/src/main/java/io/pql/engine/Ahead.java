package io.pql.engine;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Prepares the next few of some parts on other threads, while one thread takes them in order. A
 * part that is not prepared, for lack of a helper or because that failed, is left to the taker. So
 * what fails does so in the taker's thread, and at the same point as without helpers.
 */
public final class Ahead<T> {
  private final Threads threads;
  private final int window;
  private final IntFunction<T> prepare;
  private final Map<Integer, Optional<T>> ready = new HashMap<>();
  private int end;
  private int taken;
  private int claimed;
  private int helpers;

  /** {@code prepare} may be called by several threads at once, and for parts that nobody takes. */
  public Ahead(Threads threads, int parts, IntFunction<T> prepare) {
    this.threads = threads;
    this.window = 2 * threads.count();
    this.end = parts;
    this.prepare = prepare;
  }

  /** The next part, or null if the caller must make it. */
  public @Nullable T take() {
    int part;
    synchronized (this) {
      part = taken++;
      boolean isUnclaimed = claimed == part;
      claimed = Math.max(claimed, taken);
      for (; helpers < Math.min(threads.count() - 1, end - claimed); helpers++) {
        threads.offer(this::help);
      }
      if (isUnclaimed) {
        return null;
      }
    }
    for (int later = claimWhileWaiting(part); later >= 0; later = claimWhileWaiting(part)) {
      make(later);
    }
    synchronized (this) {
      return requireNonNull(ready.remove(part)).orElse(null);
    }
  }

  /** No further part is begun. */
  public synchronized void stop() {
    end = 0;
  }

  /** A later part to make meanwhile, or -1 once this one is ready. */
  private synchronized int claimWhileWaiting(int part) {
    try {
      while (!ready.containsKey(part)) {
        if (canClaim()) {
          return claimed++;
        }
        wait();
      }
      return -1;
    } catch (InterruptedException e) {
      throw Cancellation.interrupted(e);
    }
  }

  private boolean canClaim() {
    return claimed < Math.min(end, taken + window);
  }

  private void help() {
    for (int part = claimOrLeave(); part >= 0; part = claimOrLeave()) {
      make(part);
    }
  }

  private synchronized int claimOrLeave() {
    if (canClaim()) {
      return claimed++;
    }
    helpers--;
    return -1;
  }

  private void make(int part) {
    Optional<T> made;
    try {
      made = Optional.of(prepare.apply(part));
    } catch (RuntimeException | Error e) {
      made = Optional.empty();
    }
    synchronized (this) {
      ready.put(part, made);
      notifyAll();
    }
  }
}
