package io.pql.engine.expr;

import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Arrays;

/** The least or the greatest value. */
final class ExtremeAccumulator implements Accumulator {
  private final boolean greatest;

  /** The kind of all values, if they compare as their bits do; otherwise null's. */
  private final byte wholeKind;

  private Vector best;
  private int size;

  ExtremeAccumulator(boolean greatest, int kinds, Dictionaries dictionaries) {
    this.greatest = greatest;
    this.best = new Vector(0, dictionaries);
    this.wholeKind =
        kinds == Kinds.mask(Kinds.DATE)
            ? Kinds.DATE
            : kinds == Kinds.mask(Kinds.INT) ? Kinds.INT : Kinds.NULL;
  }

  @Override
  public void reset(int groups) {
    Arrays.fill(best.kinds, 0, size, Kinds.NULL);
    size = 0;
    reserve(groups);
  }

  @Override
  public void reserve(int groups) {
    size = Math.max(size, groups);
    best = best.withCapacity(size);
  }

  @Override
  public void add(Vector[] arguments, Runs runs) {
    if (wholeKind != Kinds.NULL) {
      addWhole(arguments[0].kinds, arguments[0].bits, runs);
      return;
    }
    for (int run = 0; run < runs.count; run++) {
      for (int i = runs.starts[run]; i < runs.ends[run]; i++) {
        consider(runs.groups[run], arguments[0], i);
      }
    }
  }

  private void addWhole(byte[] kinds, long[] bits, Runs runs) {
    // Flipping every bit reverses the order, so that one loop finds both extremes.
    long flip = greatest ? -1 : 0;
    for (int run = 0; run < runs.count; run++) {
      int group = runs.groups[run];
      int present = best.kinds[group];
      long least = present == wholeKind ? best.bits[group] ^ flip : Long.MAX_VALUE;
      for (int i = runs.starts[run], end = runs.ends[run]; i < end; i++) {
        // After the first few values this is hardly ever true, so it predicts well.
        if ((bits[i] ^ flip) < least && kinds[i] == wholeKind) {
          least = bits[i] ^ flip;
        }
        present |= kinds[i];
      }
      best.set(group, (present & wholeKind) != 0 ? wholeKind : Kinds.NULL, least ^ flip);
    }
  }

  private void consider(int group, Vector values, int i) {
    if (values.isNull(i)) {
      return;
    }
    int order = Values.compare(values, i, best, group);
    if (best.isNull(group) || (greatest ? order > 0 : order < 0)) {
      best.copy(group, values, i);
    }
  }

  @Override
  public void merge(int group, Accumulator other, int otherGroup) {
    consider(group, ((ExtremeAccumulator) other).best, otherGroup);
  }

  @Override
  public void result(int group, Vector out, int at) {
    out.copy(at, best, group);
  }

  @Override
  public long bytes() {
    return best.bytes();
  }
}
