package io.pql.engine.value;

import java.math.BigDecimal;
import java.util.Arrays;

/** The one order, equality and hash of values. */
public final class Values {
  private Values() {}

  /**
   * A total order: values of one type as PQL compares them, types in the order of their kinds, and
   * nulls, which are equal to each other, last.
   */
  public static int compare(Vector left, int i, Vector right, int j) {
    byte kind = left.kinds[i];
    byte other = right.kinds[j];
    if (kind != other) {
      if (Kinds.areComparable(kind, other)) {
        return kind == Kinds.INT
            ? compareExactly(left.bits[i], right.number(j))
            : -compareExactly(right.bits[j], left.number(i));
      }
      return Integer.compare(rank(kind), rank(other));
    }
    if (kind == Kinds.FLOAT) {
      // Not Double.compare, which tells 0.0 from -0.0.
      double a = Double.longBitsToDouble(left.bits[i]);
      double b = Double.longBitsToDouble(right.bits[j]);
      return a < b ? -1 : a > b ? 1 : 0;
    }
    if (Kinds.isInDictionary(kind)) {
      return left.bits[i] == right.bits[j] && !left.isComputed(i)
          ? 0
          : Arrays.compareUnsigned(
              left.peek(i, 0), 0, left.byteLength(i), right.peek(j, 1), 0, right.byteLength(j));
    }
    if (kind == Kinds.OBJECT) {
      return compareObjects(left.object(i), right.object(j));
    }
    return Kinds.isNull(kind) ? 0 : Long.compare(left.bits[i], right.bits[j]);
  }

  @SuppressWarnings(
      "unchecked") // Statements compare only objects of one type, which is comparable.
  private static int compareObjects(Object left, Object right) {
    return ((Comparable<Object>) left).compareTo(right);
  }

  /**
   * 1 if {@code a} is less than {@code b} and else 0, without a branch (Hacker's Delight, 2-12).
   */
  public static int isLess(long a, long b) {
    long difference = a - b;
    return (int) ((difference ^ ((a ^ b) & (difference ^ a))) >>> (Long.SIZE - 1));
  }

  private static int rank(byte kind) {
    return Kinds.isNull(kind) ? Byte.MAX_VALUE : kind;
  }

  /** Compares without the rounding that turning a large long into a double would bring. */
  private static int compareExactly(long whole, double real) {
    double rounded = (double) whole;
    if (rounded != real) {
      return rounded < real ? -1 : 1;
    }
    return real >= 0x1p63 ? -1 : Long.compare(whole, (long) real);
  }

  /** A hash that agrees with {@link #compare}. */
  public static int hash(Vector vector, int i) {
    byte kind = vector.kinds[i];
    if (kind == Kinds.OBJECT) {
      Object value = vector.object(i);
      return mix(
          (value instanceof BigDecimal exact ? exact.stripTrailingZeros() : value).hashCode());
    }
    if (Kinds.isInDictionary(kind)) {
      return ByteList.hash(vector.peek(i, 0), 0, vector.byteLength(i));
    }
    if (Kinds.isNumber(kind)) {
      return mix(Double.doubleToRawLongBits(vector.number(i) + 0.0));
    }
    return Kinds.isNull(kind) ? 0 : mix(vector.bits[i]);
  }

  static int mix(long value) {
    long mixed = (value ^ value >>> 32) * 0x9E3779B97F4A7C15L;
    return (int) (mixed >>> 32);
  }
}
