package io.pql.engine.store;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The stored values of a column, addressed by index. */
final class Cells {
  /** Null where all cells have the same kind. */
  private final @Nullable ByteBuffer kinds;

  private final byte onlyKind;
  private final boolean narrow;
  private final IntBuffer ints;
  private final LongBuffer longs;
  private final boolean hasText;

  /** {@code values} has four bytes for each cell if {@code narrow}, and eight otherwise. */
  Cells(@Nullable ByteBuffer kinds, int kindMask, ByteBuffer values, boolean narrow) {
    this.kinds = kinds;
    this.onlyKind = (byte) Integer.numberOfTrailingZeros(kindMask);
    this.narrow = narrow;
    this.ints = values.asIntBuffer();
    this.longs = values.asLongBuffer();
    this.hasText = kindMask >= Kinds.mask(Kinds.STRING);
  }

  void read(int index, Vector out, int at, long base) {
    byte kind = kinds == null ? onlyKind : kinds.get(index);
    long bits = narrow ? ints.get(index) : longs.get(index);
    out.set(at, kind, Kinds.isInDictionary(kind) ? base + bits : bits);
  }

  void readRange(int index, int count, Vector out, int at, long base) {
    if (kinds == null) {
      Arrays.fill(out.kinds, at, at + count, onlyKind);
    } else {
      kinds.get(index, out.kinds, at, count);
    }
    long[] bits = out.bits;
    if (narrow) {
      // A narrow column has texts only, or none.
      long added = hasText ? base : 0;
      for (int i = 0; i < count; i++) {
        bits[at + i] = added + ints.get(index + i);
      }
      return;
    }
    longs.get(index, bits, at, count);
    for (int i = at; hasText && i < at + count; i++) {
      bits[i] += Kinds.isInDictionary(out.kinds[i]) ? base : 0;
    }
  }
}
