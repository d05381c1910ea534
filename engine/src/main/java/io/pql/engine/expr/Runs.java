package io.pql.engine.expr;

/** Says which group some values belong to, a run of consecutive values at a time. */
public final class Runs {
  // Run r has the values from starts[r] up to ends[r]. Open, so that accumulators can loop over
  // them.
  public int[] starts;
  public int[] ends;
  public int[] groups;
  public int count;

  /** Whether run {@code r} is just value {@code r}, which allows simpler loops. */
  public boolean areRows;

  public Runs(int capacity) {
    starts = new int[capacity];
    ends = new int[capacity];
    groups = new int[capacity];
  }

  /** A run for each of so many values, whose {@link #groups} and {@link #count} the caller sets. */
  public static Runs ofRows(int capacity) {
    Runs runs = new Runs(capacity);
    for (int i = 0; i < capacity; i++) {
      runs.starts[i] = i;
      runs.ends[i] = i + 1;
    }
    runs.areRows = true;
    return runs;
  }

  /** Becomes the one run from {@code from} up to {@code to}. */
  public Runs only(int from, int to, int group) {
    count = 0;
    add(from, to, group);
    return this;
  }

  /** Adds the values from {@code from} up to {@code to} to a group. */
  public void add(int from, int to, int group) {
    if (count > 0 && groups[count - 1] == group && ends[count - 1] == from) {
      ends[count - 1] = to;
      return;
    } else if (count == starts.length) {
      starts = Slots.reserve(starts, count + 1);
      ends = Slots.reserve(ends, count + 1);
      groups = Slots.reserve(groups, count + 1);
    }
    starts[count] = from;
    ends[count] = to;
    groups[count++] = group;
  }

  /**
   * Becomes the runs of the rows from {@code from} up to {@code to}, which must fit. Owner {@code
   * n} has the rows from entry n of {@code bounds} up to the next, and the group n + {@code shift}.
   *
   * @return the owner of the last row, which can be the {@code firstOwner} of the next rows
   */
  public int cut(int[] bounds, int firstOwner, int from, int to, int shift) {
    int owner = firstOwner;
    int run = 0;
    for (int start = from; start < to; owner++) {
      int end = Math.min(to, bounds[owner + 1]);
      if (end > start) {
        starts[run] = start - from;
        ends[run] = end - from;
        groups[run++] = owner + shift;
        start = end;
      }
    }
    count = run;
    return owner - 1;
  }

  public void clear() {
    count = 0;
  }
}
