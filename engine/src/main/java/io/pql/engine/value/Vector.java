package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A run of values, each a kind and 64 bits: an int, a double's bits, epoch milliseconds, 0 or 1, or
 * a handle into {@link Dictionaries}. Only computed text is an object. A vector belongs to one
 * thread.
 */
public final class Vector {
  /** The bits of a text that is in no dictionary. */
  private static final long COMPUTED = -1;

  private static final byte[][] NO_TEXTS = {};

  // Open, so that operators can loop over them.
  public final byte[] kinds;
  public final long[] bits;

  private final Dictionaries dictionaries;
  private byte[][] computed = NO_TEXTS;

  /** Room to compare two dictionary entries without making objects of them. */
  private byte[][] scratch = NO_TEXTS;

  public Vector(int capacity, Dictionaries dictionaries) {
    this.kinds = new byte[capacity];
    this.bits = new long[capacity];
    this.dictionaries = dictionaries;
  }

  public Dictionaries dictionaries() {
    return dictionaries;
  }

  public int capacity() {
    return kinds.length;
  }

  /** This vector if it has the capacity, or else a larger copy. */
  public Vector withCapacity(int capacity) {
    if (capacity <= capacity()) {
      return this;
    }
    Vector larger = new Vector(Math.max(capacity, capacity() + capacity() / 2), dictionaries);
    larger.copyRange(0, this, capacity());
    return larger;
  }

  public void set(int i, byte kind, long value) {
    kinds[i] = kind;
    bits[i] = value;
  }

  public void setBoolean(int i, boolean value) {
    set(i, Kinds.BOOLEAN, value ? 1 : 0);
  }

  /** Sets a float; NaN is null. */
  public void setFloat(int i, double value) {
    set(i, Double.isNaN(value) ? Kinds.NULL : Kinds.FLOAT, Double.doubleToRawLongBits(value));
  }

  public void setText(int i, byte kind, byte[] utf8) {
    if (computed.length == 0) {
      computed = new byte[capacity()][];
    }
    set(i, kind, COMPUTED);
    computed[i] = utf8;
  }

  public void setString(int i, String text) {
    setText(i, Kinds.STRING, text.getBytes(UTF_8));
  }

  /** Sets a value of one of the classes that {@link Kinds#of} knows. */
  public void setBoxed(int i, @Nullable Object value) {
    if (value instanceof Long number) {
      set(i, Kinds.INT, number);
    } else if (value instanceof Double number) {
      setFloat(i, number);
    } else if (value instanceof Instant instant) {
      set(i, Kinds.DATE, instant.toEpochMilli());
    } else if (value instanceof Boolean truth) {
      setBoolean(i, truth);
    } else if (value instanceof String || value instanceof UUID) {
      setText(i, Kinds.of(value), value.toString().getBytes(UTF_8));
    } else {
      kinds[i] = Kinds.NULL;
    }
  }

  public void copy(int i, Vector source, int j) {
    if (source.isComputed(j)) {
      setText(i, source.kinds[j], source.computed[j]);
    } else {
      set(i, source.kinds[j], source.bits[j]);
    }
  }

  /** Copies the first {@code count} values of {@code source} to the places from {@code at}. */
  public void copyRange(int at, Vector source, int count) {
    System.arraycopy(source.kinds, 0, kinds, at, count);
    System.arraycopy(source.bits, 0, bits, at, count);
    if (source.computed.length > 0) {
      for (int i = 0; i < count; i++) {
        copy(at + i, source, i);
      }
    }
  }

  /** Sets the first {@code count} places to value {@code j} of {@code source}. */
  public void fill(int count, Vector source, int j) {
    if (source.isComputed(j)) {
      for (int i = 0; i < count; i++) {
        copy(i, source, j);
      }
    } else {
      Arrays.fill(kinds, 0, count, source.kinds[j]);
      Arrays.fill(bits, 0, count, source.bits[j]);
    }
  }

  public boolean isNull(int i) {
    return Kinds.isNull(kinds[i]);
  }

  public boolean isTrue(int i) {
    return kinds[i] == Kinds.BOOLEAN && bits[i] != 0;
  }

  /** An int or a float, as a double. */
  public double number(int i) {
    return kinds[i] == Kinds.INT ? (double) bits[i] : Double.longBitsToDouble(bits[i]);
  }

  public String text(int i) {
    return isComputed(i)
        ? new String(computed[i], UTF_8)
        : dictionaries.of(bits[i]).text((int) bits[i]);
  }

  /** The bytes of a text or collection. The caller must not change them. */
  public byte[] bytes(int i) {
    return isComputed(i) ? computed[i] : dictionaries.of(bits[i]).bytes((int) bits[i]);
  }

  /** Like {@link #bytes}, without a copy. */
  public ByteBuffer view(int i) {
    return isComputed(i)
        ? ByteBuffer.wrap(computed[i])
        : dictionaries.of(bits[i]).view((int) bits[i]);
  }

  /** A scalar as a String, Long, Double, Boolean or Instant; a UUID as its text. */
  public @Nullable Object boxed(int i) {
    return kinds[i] == Kinds.STRING || kinds[i] == Kinds.UUID ? text(i) : boxed(kinds[i], bits[i]);
  }

  /** The value of a kind that needs no dictionary; null for any other. */
  public static @Nullable Object boxed(byte kind, long bits) {
    return switch (kind) {
      case Kinds.INT -> Long.valueOf(bits);
      case Kinds.FLOAT -> Double.valueOf(Double.longBitsToDouble(bits));
      case Kinds.DATE -> Instant.ofEpochMilli(bits);
      case Kinds.BOOLEAN -> Boolean.valueOf(bits != 0);
      default -> null;
    };
  }

  /** Whether this is a text that is in no dictionary. */
  public boolean isComputed(int i) {
    return bits[i] == COMPUTED && Kinds.isInDictionary(kinds[i]);
  }

  int byteLength(int i) {
    return isComputed(i) ? computed[i].length : dictionaries.of(bits[i]).length((int) bits[i]);
  }

  /** An array that starts with the text's bytes, valid until scratch {@code slot} is used again. */
  byte[] peek(int i, int slot) {
    if (isComputed(i)) {
      return computed[i];
    }
    int length = byteLength(i);
    if (scratch.length == 0) {
      scratch = new byte[2][0];
    }
    if (scratch[slot].length < length) {
      scratch[slot] = new byte[length + Long.SIZE];
    }
    dictionaries.of(bits[i]).copy((int) bits[i], scratch[slot]);
    return scratch[slot];
  }

  /** The heap that the arrays take, without the objects in them. */
  public long bytes() {
    return (1L + Long.BYTES) * capacity() + (long) Integer.BYTES * computed.length;
  }

  /** Roughly the heap that one value takes outside the arrays. */
  public int heapBytes(int i) {
    return isComputed(i) ? 2 * Long.BYTES + computed[i].length : 0;
  }
}
