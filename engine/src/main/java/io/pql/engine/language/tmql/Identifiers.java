package io.pql.engine.language.tmql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Texts as parts of identifiers and of IRIs. */
final class Identifiers {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Identifiers() {}

  static String escaped(String text) {
    return escaped(text, '.', "_");
  }

  /** The text that gives a part of an identifier; null if none does. */
  static @Nullable String unescaped(String part) {
    try {
      String text = URLDecoder.decode(part.replace('.', '%'), UTF_8);
      return escaped(text).equals(part) ? text : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  static String locator(String file) {
    return "file:" + escaped(file, '%', "_.-~/");
  }

  private static String escaped(String text, char mark, String kept) {
    StringBuilder result = new StringBuilder();
    for (byte each : text.getBytes(UTF_8)) {
      if (each > 0 && (Character.isLetterOrDigit(each) || kept.indexOf(each) >= 0)) {
        result.append((char) each);
      } else {
        result.append(mark).append(HEX.toHexDigits(each));
      }
    }
    return result.toString();
  }
}
