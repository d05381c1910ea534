package io.pql.grammar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.antlr.v4.runtime.Token;

/** Reads the literals that PQL and MATCH share. */
public final class Literals {
  private Literals() {}

  /** Whole numbers stay exact, so that they can be compared with 64-bit attributes. */
  public static Object number(String text) {
    boolean whole = text.length() <= 20;
    for (int i = 1; whole && i < text.length(); i++) {
      whole = Character.isDigit(text.charAt(i));
    }
    if (whole && text.charAt(0) != '.') {
      BigInteger value = new BigInteger(text);
      if (value.bitLength() < Long.SIZE) {
        return value.longValue();
      }
    }
    return Double.parseDouble(text);
  }

  public static String string(Token token) {
    String text = token.getText();
    StringBuilder value = new StringBuilder();
    int end = text.length() - 1;
    int at = 1;
    while (at < end) {
      char c = text.charAt(at++);
      if (c != '\\') {
        value.append(c);
        continue;
      }
      int octal = countDigits(text, at, 3, 8);
      if (octal > 0) {
        at = appendOctal(text, at, value);
      } else if (text.charAt(at) == 'u' && countDigits(text, at + 1, 4, 16) == 4) {
        value.append((char) Integer.parseInt(text, at + 1, at + 5, 16));
        at += 5;
      } else {
        char escaped = text.charAt(at++);
        int known = "bntfr".indexOf(escaped);
        value.append(known < 0 ? escaped : "\b\n\t\f\r".charAt(known));
      }
    }
    return value.toString();
  }

  /** Octal escapes are bytes: a run of them is UTF-8 if it can be, and else one character each. */
  private static int appendOctal(String text, int start, StringBuilder value) {
    StringBuilder codes = new StringBuilder();
    int at = start - 1;
    while (text.charAt(at) == '\\' && countDigits(text, at + 1, 1, 8) > 0) {
      int digits = countDigits(text, at + 1, text.charAt(at + 1) > '3' ? 2 : 3, 8);
      codes.append((char) Integer.parseInt(text, at + 1, at + 1 + digits, 8));
      at += 1 + digits;
    }
    try {
      value.append(UTF_8.newDecoder().decode(ISO_8859_1.encode(codes.toString())));
    } catch (CharacterCodingException e) {
      value.append(codes);
    }
    return at;
  }

  private static int countDigits(String text, int from, int most, int radix) {
    int count = 0;
    while (count < most
        && text.charAt(from + count) < 128
        && Character.digit(text.charAt(from + count), radix) >= 0) {
      count++;
    }
    return count;
  }

  /** An Instant, or a LocalDateTime if the literal names no zone. */
  public static Object datetime(Token token) {
    return datetime(token.getText(), Position.of(token));
  }

  /** The same for a text that has the form of such a literal. */
  public static Object datetime(String text, Position position) {
    int dateEnd = text.charAt(5) == '-' ? 11 : 9;
    int zoneStart = dateEnd;
    while (zoneStart < text.length() && "Z+-".indexOf(text.charAt(zoneStart)) < 0) {
      zoneStart++;
    }
    String digits = digitsOf(text.substring(1, zoneStart)) + "0".repeat(9);
    try {
      LocalDate date = LocalDate.of(field(digits, 0, 4), field(digits, 4, 6), field(digits, 6, 8));
      LocalDateTime local =
          digits.startsWith("240000000", 8)
              ? date.plusDays(1).atStartOfDay()
              : date.atTime(
                  field(digits, 8, 10),
                  field(digits, 10, 12),
                  field(digits, 12, 14),
                  field(digits, 14, 17) * 1_000_000);
      return zoneStart == text.length()
          ? local
          : local.toInstant(ZoneOffset.of(text.substring(zoneStart).replace('.', ':')));
    } catch (DateTimeException e) {
      throw StatementException.syntax(position, text + " is not a date: " + e.getMessage());
    }
  }

  private static String digitsOf(String text) {
    return text.replace("-", "").replace("T", "").replace(":", "").replace(".", "");
  }

  private static int field(String digits, int from, int to) {
    return Integer.parseInt(digits, from, to, 10);
  }
}
