package io.pql.engine.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeFormatterBuilder;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Values as text, the same wherever they are shown or written. */
public final class ValueText {

  private ValueText() {}

  /** Instants in ISO 8601 with milliseconds, and floats of everyday size without an exponent. */
  public static String of(Object value) {
    if (!(value instanceof Instant || value instanceof Double)) {
      return value.toString();
    }
    byte[] ascii = new byte[AsciiText.LONGEST];
    int length =
        value instanceof Instant instant
            ? AsciiText.putInstant(instant.toEpochMilli(), ascii, 0)
            : AsciiText.putFloat((Double) value, ascii, 0);
    if (length > 0) {
      return new String(ascii, 0, length, ISO_8859_1);
    } else if (value instanceof Instant instant) {
      return new DateTimeFormatterBuilder()
          .appendInstant(3)
          .toFormatter(Locale.ROOT)
          .format(instant);
    }
    String text = value.toString();
    if (value instanceof Double number
        && text.contains("E")
        && Math.abs(number) >= 1e-7
        && Math.abs(number) < 1e16) {
      String plain = new BigDecimal(text).stripTrailingZeros().toPlainString();
      return plain.contains(".") ? plain : plain + ".0";
    }
    return text;
  }

  /**
   * For finding a part in any case. Unlike lower case, it changes each letter by itself, and into
   * one.
   */
  public static String withoutCase(String text) {
    StringBuilder folded = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            point -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(point))));
    return folded.toString();
  }

  /** The value as JSON. Infinities, which JSON lacks, become strings. */
  public static String json(@Nullable Object value) {
    if (value == null) {
      return "null";
    }
    if (value instanceof Boolean
        || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
      return of(value);
    }
    String text = of(value);
    StringBuilder json = new StringBuilder(text.length() + 2).append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        json.append('\\').append(c);
      } else if (Character.isISOControl(c) || c == '\u2028' || c == '\u2029') {
        json.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        json.append(c);
      }
    }
    return json.append('"').toString();
  }
}
