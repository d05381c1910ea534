package io.pql.engine.value;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The type tag that every value carries, and sets of them as bit masks. Bytes rather than an enum,
 * because columns and vectors hold one for each row.
 */
public final class Kinds {
  public static final byte NULL = 0;

  /** A value of an event or trace that does not exist. It is null, and tests on it are unknown. */
  public static final byte UNKNOWN = 1;

  public static final byte INT = 2;
  public static final byte FLOAT = 3;
  public static final byte DATE = 4;
  public static final byte BOOLEAN = 5;

  // From here on, the bits of a value point into a dictionary.
  public static final byte STRING = 6;
  public static final byte UUID = 7;
  public static final byte LIST = 8;
  public static final byte CONTAINER = 9;

  /** How many kinds a log can hold. */
  public static final int COUNT = 10;

  /** Only statements make these: a {@link Comparable} object, such as SQL's exact decimals. */
  public static final byte OBJECT = COUNT;

  public static final int NUMBERS = 1 << INT | 1 << FLOAT;
  public static final int COLLECTIONS = 1 << LIST | 1 << CONTAINER;
  public static final int SCALARS = NUMBERS | 1 << DATE | 1 << BOOLEAN | 1 << STRING | 1 << UUID;

  private static final int NULLS = 1 << NULL | 1 << UNKNOWN;
  private static final int IN_DICTIONARY = 1 << STRING | 1 << UUID | COLLECTIONS;

  private Kinds() {}

  public static int mask(int kind) {
    return 1 << kind;
  }

  /**
   * Test kinds this way, never with {@code <} or {@code >}. HotSpot can fold two such comparisons
   * into one and later resume in the wrong branch (JDK-8376400), which turns a value into null.
   */
  private static boolean isIn(int mask, byte kind) {
    return (mask >> kind & 1) != 0;
  }

  public static boolean isNull(byte kind) {
    return isIn(NULLS, kind);
  }

  public static boolean isNumber(byte kind) {
    return isIn(NUMBERS, kind);
  }

  public static boolean isCollection(byte kind) {
    return isIn(COLLECTIONS, kind);
  }

  public static boolean isInDictionary(byte kind) {
    return isIn(IN_DICTIONARY, kind);
  }

  /** Whether values of a kind are equal only if more than their bits is. */
  static boolean hasContent(byte kind) {
    return isIn(IN_DICTIONARY | 1 << OBJECT, kind);
  }

  /** Whether two values have the same PQL type, which nulls never do. */
  public static boolean areComparable(byte left, byte right) {
    return left == right ? !isNull(left) : isNumber(left) && isNumber(right);
  }

  /** The kind of a boxed value. */
  public static byte of(@Nullable Object value) {
    if (value instanceof String) {
      return STRING;
    } else if (value instanceof Long) {
      return INT;
    } else if (value instanceof Double) {
      return FLOAT;
    } else if (value instanceof Instant) {
      return DATE;
    } else if (value instanceof Boolean) {
      return BOOLEAN;
    }
    return value instanceof java.util.UUID ? UUID : NULL;
  }

  /** The name of the XES element that holds this kind. */
  public static String elementName(byte kind) {
    return switch (kind) {
      case INT -> "int";
      case FLOAT -> "float";
      case DATE -> "date";
      case BOOLEAN -> "boolean";
      case UUID -> "id";
      case LIST -> "list";
      case CONTAINER -> "container";
      default -> "string";
    };
  }
}
