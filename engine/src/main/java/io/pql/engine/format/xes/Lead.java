package io.pql.engine.format.xes;

import io.pql.engine.store.LogLimits;
import java.util.Arrays;

/**
 * The bytes from the end of one tag to the start of the next one's last value, or to the end of one
 * without values. A later tag with the same lead is recognised by comparing, not by scanning.
 *
 * @param sign one telling byte, which rules most other leads out
 * @param lines how many line breaks it holds
 */
record Lead(byte[] bytes, int length, int signOffset, byte sign, int lines) {
  static final int LONGEST = 256;

  /** How far before a value the last letter of its key usually is. */
  private static final int KEY_END = "x\" value=\"".length();

  /** The lead of an empty element with a key and then a value. */
  static Lead ofValue(byte[] bytes, int lines) {
    return signedAt(bytes.length - KEY_END, bytes, lines);
  }

  static Lead signedAt(int signOffset, byte[] bytes, int lines) {
    return new Lead(bytes, bytes.length, signOffset, bytes[signOffset], lines);
  }

  /** The buffer must hold {@link #LONGEST} bytes from {@code position} on. */
  boolean isAt(byte[] buffer, int position) {
    return buffer[position + signOffset] == sign
        && Arrays.equals(buffer, position, position + length, bytes, 0, length);
  }

  /**
   * Where the value after this lead ends, if it has nothing to decode and ends an empty element;
   * otherwise -1. The buffer must end in a zero.
   */
  int literalValueEnd(byte[] buffer, int position) {
    int start = position + length;
    byte quote = buffer[start - 1];
    int end = start;
    for (int character = 0; character >= 0; ) {
      end += character;
      while (!XmlScanner.INTERRUPTS_VALUE[buffer[end] & 0xFF]) {
        end++;
      }
      character = buffer[end] == quote ? -1 : literalLength(buffer, end);
    }
    if (buffer[end] != quote || end - start > LogLimits.MAX_VALUE_BYTES) {
      return -1;
    }
    int slash = slashAfter(buffer, end);
    return buffer[slash] == '/' && buffer[slash + 1] == '>' ? end : -1;
  }

  /** Where the tag of a {@link #literalValueEnd} ends. */
  static int tagEnd(byte[] buffer, int valueEnd) {
    return slashAfter(buffer, valueEnd) + 2;
  }

  /** The length of a character that interrupts a value but stands for itself; otherwise -1. */
  private static int literalLength(byte[] buffer, int at) {
    return buffer[at] == '"' || buffer[at] == '\'' ? 1 : XmlValue.sequenceLength(buffer, at);
  }

  private static int slashAfter(byte[] buffer, int quote) {
    return buffer[quote + 1] == ' ' ? quote + 2 : quote + 1;
  }
}
