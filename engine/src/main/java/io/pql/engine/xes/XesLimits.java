package io.pql.engine.xes;

/** Bounds on a log that keep the reader within a small heap and stack. */
public final class XesLimits {
  public static final int MAX_DEPTH = 250;

  /** The most bytes in one value, and in one attribute with all that is nested in it. */
  public static final int MAX_VALUE_BYTES = 8 << 20;

  /** Leaves room for the name and key around a value of the greatest length. */
  static final int MAX_TAG_BYTES = MAX_VALUE_BYTES + (1 << 16);

  static final int MAX_TAG_ATTRIBUTES = 1000;

  /** The most distinct keys at one scope of a log. */
  public static final int MAX_KEYS = 50_000;

  /** The most events, and the most traces: a column of them must fit one buffer. */
  public static final int MAX_ROWS = 250_000_000;

  private XesLimits() {}
}
