package io.pql.cli.format;

import java.util.HexFormat;
import java.util.List;

/** Text from logs and statements, made safe to show. */
public final class Text {
  private Text() {}

  /** Spells out the characters that a terminal would obey or reorder by. */
  public static String forTerminal(String text, boolean keepLines) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean reorders = (c >= '\u2028' && c <= '\u202E') || (c >= '\u2066' && c <= '\u2069');
      if ((c == '\n' && keepLines) || !(Character.isISOControl(c) || reorders)) {
        safe.append(c);
      } else {
        safe.append(
            c == '\n'
                ? "\\n"
                : c == '\t' ? "\\t" : c == '\r' ? "\\r" : "\\u" + HexFormat.of().toHexDigits(c));
      }
    }
    return safe.toString();
  }

  /** How many cells of a terminal the text fills. */
  public static int width(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      int type = c < 0x300 ? Character.OTHER_LETTER : Character.getType(c);
      width +=
          type == Character.NON_SPACING_MARK || type == Character.FORMAT ? 0 : isWide(c) ? 2 : 1;
    }
    return width;
  }

  private static boolean isWide(int c) {
    return (c >= 0x1100 && c <= 0x115F)
        || (c >= 0x2E80 && c <= 0xA4CF)
        || (c >= 0xAC00 && c <= 0xD7A3)
        || (c >= 0xF900 && c <= 0xFAFF)
        || (c >= 0xFF00 && c <= 0xFF60)
        || (c >= 0x1F300 && c <= 0x1FAFF)
        || (c >= 0x20000 && c <= 0x3FFFD);
  }

  /** Cuts a text that fills more cells, and marks the cut. */
  public static String fit(String text, int cells) {
    if (width(text) <= cells) {
      return text;
    }
    int end = 0;
    for (int used = 1;
        used + width(Character.toString(text.codePointAt(end))) <= cells;
        end = text.offsetByCodePoints(end, 1)) {
      used += width(Character.toString(text.codePointAt(end)));
    }
    return text.substring(0, end) + "…";
  }

  /** As many of some items as fit, with commas between, and then the number of the others. */
  public static String list(List<String> items, int cells) {
    String all = String.join(", ", items);
    if (width(all) <= cells) {
      return all;
    }
    int count = 0;
    int used = (" and " + items.size() + " more").length();
    while (used + width(items.get(count)) + 2 <= cells) {
      used += width(items.get(count++)) + 2;
    }
    return count == 0
        ? fit(all, cells)
        : String.join(", ", items.subList(0, count)) + " and " + (items.size() - count) + " more";
  }
}
