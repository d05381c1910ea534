package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A run of values, each a kind and 64 bits: an int, a double's bits, epoch milliseconds, 0 or 1, or
 * a handle into {@link Dictionaries}. Only computed text and {@link Kinds#OBJECT}s are objects. A
 * vector belongs to one thread.
 */
public final class Vector {
  /** The bits of a text that is in no dictionary. */
  private static final long COMPUTED = -1;

  private static final byte[][] NO_TEXTS = {};
  private static final int SMALL_OBJECT_BYTES = 48;

  /** An object that can be large. */
  public interface Sized {
    int heapBytes();
  }

  // Open, so that operators can loop over them.
  public final byte[] kinds;
  public final long[] bits;

  private final Dictionaries dictionaries;
  private Object[] computed = {};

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
    setComputed(i, kind, utf8);
  }

  public void setObject(int i, Comparable<?> value) {
    setComputed(i, Kinds.OBJECT, value);
  }

  private void setComputed(int i, byte kind, Object value) {
    if (computed.length == 0) {
      computed = new Object[capacity()];
    }
    set(i, kind, COMPUTED);
    computed[i] = value;
  }

  public void setInt(int i, long value) {
    set(i, Kinds.INT, value);
  }

  public void setNull(int i) {
    set(i, Kinds.NULL, 0);
  }

  public Object object(int i) {
    return computed[i];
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
      setComputed(i, source.kinds[j], source.computed[j]);
    } else {
      set(i, source.kinds[j], source.bits[j]);
    }
  }

  /** Copies the first {@code count} values of {@code source} to the places from {@code at}. */
  public void copyRange(int at, Vector source, int count) {
    copyRange(at, source, 0, count);
  }

  /**
   * Copies {@code count} values of {@code source} from {@code from} on to the places from {@code
   * at}.
   */
  public void copyRange(int at, Vector source, int from, int count) {
    System.arraycopy(source.kinds, from, kinds, at, count);
    System.arraycopy(source.bits, from, bits, at, count);
    if (source.computed.length > 0) {
      computed = computed.length == 0 ? new Object[capacity()] : computed;
      System.arraycopy(source.computed, from, computed, at, count);
    }
  }

  /**
   * Copies the values at {@code count} of the listed places, from entry {@code from} on, to the
   * places from {@code at}. A negative place gives null.
   */
  public void gather(int at, Vector source, int[] places, int from, int count) {
    byte[] sourceKinds = source.kinds;
    long[] sourceBits = source.bits;
    int least = Integer.MAX_VALUE;
    int greatest = 0;
    for (int i = from; i < from + count; i++) {
      least = Math.min(least, places[i]);
      greatest = Math.max(greatest, places[i]);
    }
    if (least < 0 || count == 0 || source.hasObjects()) {
      for (int i = 0; i < count; i++) {
        if (places[from + i] < 0) {
          kinds[at + i] = Kinds.NULL;
        } else {
          copy(at + i, source, places[from + i]);
        }
      }
      return;
    }
    byte[] ownKinds = kinds;
    long[] ownBits = bits;
    for (int i = 0; i < count; i++) {
      ownBits[at + i] = sourceBits[places[from + i]];
    }
    if (greatest - least < Long.SIZE * count
        && Arrays.equals(sourceKinds, least, greatest, sourceKinds, least + 1, greatest + 1)) {
      Arrays.fill(ownKinds, at, at + count, sourceKinds[least]);
      return;
    }
    for (int i = 0; i < count; i++) {
      ownKinds[at + i] = sourceKinds[places[from + i]];
    }
  }

  /**
   * Whether the first {@code count} values are all ints or all dates, and so compare as their bits.
   */
  public boolean areWhole(int count) {
    return count > 0
        && (kinds[0] == Kinds.INT || kinds[0] == Kinds.DATE)
        && Arrays.equals(kinds, 0, count - 1, kinds, 1, count);
  }

  /** Whether any value may be computed. */
  public boolean hasObjects() {
    return computed.length > 0;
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
        ? new String((byte[]) computed[i], UTF_8)
        : dictionaries.of(bits[i]).text((int) bits[i]);
  }

  /** The bytes of a text or collection. The caller must not change them. */
  public byte[] bytes(int i) {
    return isComputed(i) ? (byte[]) computed[i] : dictionaries.of(bits[i]).bytes((int) bits[i]);
  }

  /** Like {@link #bytes}, without a copy. */
  public ByteBuffer view(int i) {
    return isComputed(i) ? ByteBuffer.wrap(bytes(i)) : dictionaries.of(bits[i]).view((int) bits[i]);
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

  /** Whether this is an object, or a text that is in no dictionary. */
  public boolean isComputed(int i) {
    return bits[i] == COMPUTED && Kinds.hasContent(kinds[i]);
  }

  public int byteLength(int i) {
    return isComputed(i) ? bytes(i).length : dictionaries.of(bits[i]).length((int) bits[i]);
  }

  /** An array that starts with the text's bytes, valid until scratch {@code slot} is used again. */
  public byte[] peek(int i, int slot) {
    if (isComputed(i)) {
      return bytes(i);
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
    if (!isComputed(i)) {
      return 0;
    }
    return computed[i] instanceof Sized sized
        ? sized.heapBytes()
        : computed[i] instanceof byte[] text ? 2 * Long.BYTES + text.length : SMALL_OBJECT_BYTES;
  }
}
