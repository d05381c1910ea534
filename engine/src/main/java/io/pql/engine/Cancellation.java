package io.pql.engine;

import java.util.concurrent.TimeUnit;

/** Stops a running statement from another thread, or at a deadline. Long loops poll it. */
public final class Cancellation {
  private final int timeoutSeconds;
  private volatile boolean cancelled;
  private volatile long deadline;
  private long suspendedAt;

  /** Helpers may work on while the caller has control. */
  private volatile boolean isSuspended;

  /** Starts the clock; 0 seconds means no deadline. */
  public Cancellation(int timeoutSeconds) {
    this.timeoutSeconds = timeoutSeconds;
    this.deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(timeoutSeconds);
  }

  /**
   * Stops the clock while the caller has control: time spent between rows is not the statement's.
   */
  public void suspendClock() {
    if (timeoutSeconds > 0) {
      suspendedAt = System.nanoTime();
      isSuspended = true;
    }
  }

  public void resumeClock() {
    if (timeoutSeconds > 0) {
      long before = deadline;
      deadline = before + System.nanoTime() - suspendedAt;
      isSuspended = false;
    }
  }

  public void cancel() {
    cancelled = true;
  }

  /** Throws if the statement should stop. */
  public void check() {
    if (cancelled) {
      throw new EngineException(EngineException.Kind.CANCELLED, "the statement was cancelled");
    }
    if (timeoutSeconds > 0 && !isSuspended && System.nanoTime() - deadline > 0) {
      throw new EngineException(
          EngineException.Kind.TIMED_OUT,
          "the statement ran past its timeout of " + timeoutSeconds + " s");
    }
  }

  /** Waits a little for another thread or process, unless the statement should stop. */
  public void pause(long millis) {
    check();
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  /** The failure for a wait that was interrupted. Keeps the thread's interrupt flag set. */
  public static EngineException interrupted(Exception cause) {
    Thread.currentThread().interrupt();
    return new EngineException(
        EngineException.Kind.CANCELLED, "the statement's thread was interrupted", cause);
  }
}
