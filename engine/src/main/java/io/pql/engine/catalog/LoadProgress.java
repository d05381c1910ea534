package io.pql.engine.catalog;

import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;

/** How much of the files that are being parsed has been read. Safe to poll from any thread. */
public final class LoadProgress {
  private final AtomicLong total = new AtomicLong();
  private final AtomicLong done = new AtomicLong();

  void start(long bytes) {
    done.set(0);
    total.set(bytes);
  }

  void advance(long bytes) {
    done.addAndGet(bytes);
  }

  /** From 0 to 1, or empty while nothing is being loaded. */
  public OptionalDouble fraction() {
    long bytes = total.get();
    return bytes <= 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.min(1, (double) done.get() / bytes));
  }
}
