package io.pql.engine.expr;

/** Says which group each of some consecutive values belongs to, a run of values at a time. */
public final class Runs {
  /** Run {@code r} has the values from entry {@code r} up to entry {@code r + 1}. */
  public final int[] bounds;

  public final int[] groups;
  public int count;

  /** Has room for so many runs. */
  public Runs(int capacity) {
    bounds = new int[capacity + 1];
    groups = new int[capacity];
  }

  /** Becomes the one run from {@code from} up to {@code to}. */
  public Runs only(int from, int to, int group) {
    bounds[0] = from;
    bounds[1] = to;
    groups[0] = group;
    count = 1;
    return this;
  }

  /** Adds the values up to {@code end} to a group. */
  public void extend(int end, int group) {
    count += count > 0 && groups[count - 1] == group ? 0 : 1;
    groups[count - 1] = group;
    bounds[count] = end;
  }

  public void clear() {
    bounds[0] = 0;
    count = 0;
  }
}
