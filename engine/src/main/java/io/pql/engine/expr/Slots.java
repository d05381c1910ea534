package io.pql.engine.expr;

import java.util.Arrays;

/** Grows the arrays that hold a place for each group. New places are zero. */
public final class Slots {
  private Slots() {}

  public static long[] reserve(long[] slots, int size) {
    return size <= slots.length ? slots : Arrays.copyOf(slots, grown(slots.length, size));
  }

  public static double[] reserve(double[] slots, int size) {
    return size <= slots.length ? slots : Arrays.copyOf(slots, grown(slots.length, size));
  }

  public static int[] reserve(int[] slots, int size) {
    return size <= slots.length ? slots : Arrays.copyOf(slots, grown(slots.length, size));
  }

  private static int grown(int length, int size) {
    return Math.max(size, length + length / 2);
  }
}
