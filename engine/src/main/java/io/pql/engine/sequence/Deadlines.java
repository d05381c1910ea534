package io.pql.engine.sequence;

/** Watches the clock in loops whose steps can take less time than reading it. */
final class Deadlines {
  private static final int STEPS_BETWEEN_LOOKS = 4;

  private Deadlines() {}

  /** Whether a time of {@link System#nanoTime} is found to have passed, after so many steps. */
  static boolean isPast(long deadline, int steps) {
    return steps > 0 && steps % STEPS_BETWEEN_LOOKS == 0 && System.nanoTime() - deadline > 0;
  }
}
