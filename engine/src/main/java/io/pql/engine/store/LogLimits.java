package io.pql.engine.store;

/**
 * Bounds on a log that keep the reader within the heap and the stack. Those that only the heap sets
 * grow with it, so that no real log is refused by a JVM that has room for it.
 */
public final class LogLimits {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** Half a page of the cache, which no value may cross. */
  private static final int LARGEST_BLOCK = 512 << 20;

  /** What to tell whoever meets a limit that grows with the heap. */
  static final String GROWS = ", and grows with Java's heap (-Xmx)";

  public static final int MAX_DEPTH = 250;

  /** The most bytes in one value, and in all declarations together. */
  public static final int MAX_VALUE_BYTES = share(8, 8 << 20, LARGEST_BLOCK);

  /** The most bytes in one attribute with all that is nested in it. */
  public static final int MAX_TREE_BYTES = share(4, 8 << 20, LARGEST_BLOCK);

  /** Leaves room for the name and key around a value of the greatest length. */
  public static final int MAX_TAG_BYTES = MAX_VALUE_BYTES + (1 << 16);

  public static final int MAX_TAG_ATTRIBUTES = 1000;

  /** The most distinct keys at one scope of a log. */
  public static final int MAX_KEYS = share(2048, 50_000, 5_000_000);

  /** The most events, and the most traces: a column of them must fit one buffer. */
  public static final int MAX_ROWS = 250_000_000;

  private LogLimits() {}

  private static int share(int divisor, int least, int most) {
    return (int) Math.max(least, Math.min(HEAP / divisor, most));
  }
}
