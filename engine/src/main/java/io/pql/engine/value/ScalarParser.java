package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Locale;

/** Parses the text of typed values, as the languages that write logs spell them. */
public final class ScalarParser {
  /**
   * The result for text that is not of its type. A plain null, such as NaN, is not worth a warning.
   */
  public static final byte INVALID = Kinds.UNKNOWN;

  /** Up to here a double holds every whole number and power of ten, so one division is exact. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final int LONGEST_NUMBER = 1100;
  private static final int UUID_LENGTH = 36;

  private final DateParser dates = new DateParser();
  private long bits;

  /** The bits of the number, date or boolean that was parsed last. */
  public long bits() {
    return bits;
  }

  /**
   * Parses text that was declared as {@code kind}, and returns the kind that it is. A UUID is put
   * into lower case in place.
   */
  public byte parse(byte kind, byte[] text, int start, int end) {
    if (kind == Kinds.DATE) {
      bits = DateParser.parseUsual(text, start, end);
      if (bits != DateParser.NOT_A_DATE) {
        return kind;
      }
    } else if (Kinds.isNumber(kind) && start < end && parsePlainNumber(kind, text, start, end)) {
      return kind;
    }
    return parseAnySpelling(kind, text, start, end);
  }

  private byte parseAnySpelling(byte kind, byte[] text, int start, int end) {
    if (kind == Kinds.UUID) {
      return lowerCaseUuid(text, start, end) ? Kinds.UUID : Kinds.STRING;
    }
    int from = start;
    int to = end;
    while (from < to && text[from] == ' ') {
      from++;
    }
    while (from < to && text[to - 1] == ' ') {
      to--;
    }
    if (from == to || to - from > LONGEST_NUMBER) {
      return INVALID;
    } else if (kind == Kinds.DATE) {
      bits = dates.parse(text, from, to);
      return bits == DateParser.NOT_A_DATE ? INVALID : Kinds.DATE;
    } else if (kind == Kinds.BOOLEAN) {
      return parseBoolean(text, from, to);
    }
    return parseOtherNumber(kind, new String(text, from, to - from, ISO_8859_1));
  }

  private boolean parsePlainNumber(byte kind, byte[] text, int from, int to) {
    boolean negative = text[from] == '-';
    long digits = 0;
    int count = 0;
    int point = -1;
    for (int at = negative ? from + 1 : from; at < to; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
        count++;
      } else if (text[at] == '.' && point < 0 && kind == Kinds.FLOAT) {
        point = count;
      } else {
        return false;
      }
    }
    if (count == 0 || count > EXACT_DIGITS) {
      return false;
    }
    if (kind == Kinds.INT) {
      bits = negative ? -digits : digits;
    } else {
      double value = digits / POWERS_OF_TEN[point < 0 ? 0 : count - point];
      bits = Double.doubleToRawLongBits(negative ? -value : value);
    }
    return true;
  }

  private byte parseOtherNumber(byte kind, String text) {
    String word =
        (text.startsWith("-") || text.startsWith("+") ? text.substring(1) : text)
            .toLowerCase(Locale.ROOT);
    if (kind == Kinds.FLOAT && word.equals("nan")) {
      return Kinds.NULL;
    } else if (kind == Kinds.FLOAT && (word.equals("inf") || word.equals("infinity"))) {
      bits =
          Double.doubleToRawLongBits(
              text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
      return kind;
    }
    // Java's parsers take more than others write: 1d, 1f, 0x1p3.
    for (int i = 0; i < word.length(); i++) {
      if ("0123456789.e+-".indexOf(word.charAt(i)) < 0) {
        return INVALID;
      }
    }
    try {
      // Data frames write whole numbers as 3.0 or 1e+05.
      bits =
          kind == Kinds.INT
              ? new BigDecimal(text).longValueExact()
              : Double.doubleToRawLongBits(Double.parseDouble(text));
      return kind;
    } catch (NumberFormatException | ArithmeticException e) {
      return INVALID;
    }
  }

  private byte parseBoolean(byte[] text, int from, int to) {
    boolean isTrue =
        is("true", text, from, to)
            || is("1", text, from, to)
            || is("t", text, from, to)
            || is("yes", text, from, to)
            || is("1.0", text, from, to);
    bits = isTrue ? 1 : 0;
    return isTrue
            || is("false", text, from, to)
            || is("0", text, from, to)
            || is("f", text, from, to)
            || is("no", text, from, to)
            || is("0.0", text, from, to)
        ? Kinds.BOOLEAN
        : INVALID;
  }

  private static boolean is(String lowerCase, byte[] text, int from, int to) {
    boolean same = to - from == lowerCase.length();
    for (int i = 0; same && i < lowerCase.length(); i++) {
      same = Character.toLowerCase(text[from + i]) == lowerCase.charAt(i);
    }
    return same;
  }

  private static boolean lowerCaseUuid(byte[] text, int from, int to) {
    if (to - from != UUID_LENGTH) {
      return false;
    }
    for (int i = 0; i < UUID_LENGTH; i++) {
      boolean dash = i == 8 || i == 13 || i == 18 || i == 23;
      if (dash ? text[from + i] != '-' : !HexFormat.isHexDigit(text[from + i])) {
        return false;
      }
    }
    for (int at = from; at < to; at++) {
      text[at] = (byte) Character.toLowerCase(text[at]);
    }
    return true;
  }
}
