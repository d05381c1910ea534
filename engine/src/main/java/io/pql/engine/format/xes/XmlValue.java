package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Oddities;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.LogLimits;
import io.pql.engine.value.ByteList;

/** The decoded value of an XML attribute, as a range of UTF-8 bytes. One instance is reused. */
final class XmlValue {
  private static final int LONGEST_REFERENCE = 32;

  private final XmlScanner scanner;
  private final Oddities oddities;
  private final ByteList decoded = new ByteList();

  /** Whether the value was decoded, or lies in the scanner's buffer as it is. */
  private boolean copied;

  private boolean isOdd;
  private int start;
  private int end;

  XmlValue(XmlScanner scanner, Oddities oddities) {
    this.scanner = scanner;
    this.oddities = oddities;
  }

  /** Takes the value of an attribute of the scanner's current tag. */
  XmlValue read(int attribute) throws BadLogException {
    start = scanner.valueStart(attribute);
    end = scanner.valueEnd(attribute);
    if (end - start > LogLimits.MAX_VALUE_BYTES) {
      throw BadLogException.heapLimit(
          scanner.line(), "a value has too many bytes", LogLimits.MAX_VALUE_BYTES);
    }
    isOdd = false;
    copied = !scanner.isPlain(attribute);
    if (copied) {
      decode(scanner.buffer());
      start = 0;
      end = decoded.size();
    }
    return this;
  }

  byte[] bytes() {
    return copied ? decoded.array() : scanner.buffer();
  }

  int start() {
    return start;
  }

  int end() {
    return end;
  }

  String text() {
    return new String(bytes(), start, end - start, UTF_8);
  }

  /** Whether it was worth a warning. */
  boolean isOdd() {
    return isOdd;
  }

  private void warn(String cause) {
    isOdd = true;
    oddities.add(cause, scanner.line(), null);
  }

  private void decode(byte[] raw) throws BadLogException {
    decoded.clear();
    int at = start;
    while (at < end) {
      byte b = raw[at];
      if (b == '&') {
        at = decodeReference(raw, at);
      } else if (b < 0) {
        int length = sequenceLength(raw, at);
        if (length < 0) {
          throw notUtf8(b);
        }
        decoded.add(raw, at, at + length);
        at += length;
      } else {
        if (b == '<') {
          warn("a value holds an unescaped <, which was read as it stands");
        }
        // XML turns a literal line end or tab in a value into one space.
        decoded.add(b == '\t' || b == '\n' || b == '\r' ? ' ' : b);
        at += b == '\r' && raw[at + 1] == '\n' ? 2 : 1;
      }
    }
  }

  /** The bytes of a character beyond ASCII, or -1 if there is none here in valid UTF-8. */
  static int sequenceLength(byte[] raw, int at) {
    int lead = raw[at] & 0xFF;
    int length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    int codePoint = lead & (0x7F >> length);
    for (int i = 1; i < length; i++) {
      length = (raw[at + i] & 0xC0) == 0x80 ? length : 0;
      codePoint = codePoint << 6 | (raw[at + i] & 0x3F);
    }
    int least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
    return length == 0 || codePoint < least || !isCharacter(codePoint) ? -1 : length;
  }

  private BadLogException notUtf8(byte lead) {
    return scanner.error(
        "byte 0x"
            + Integer.toHexString(lead & 0xFF)
            + " is not valid UTF-8; save the file as UTF-8, or name its encoding in the first"
            + " line: <?xml version=\"1.0\" encoding=\"windows-1252\"?>");
  }

  private static boolean isCharacter(int codePoint) {
    return Character.isValidCodePoint(codePoint) && (codePoint < 0xD800 || codePoint > 0xDFFF);
  }

  private int decodeReference(byte[] raw, int ampersand) throws BadLogException {
    String name = referenceAt(raw, ampersand);
    int next = ampersand + name.length() + 2;
    int codePoint = codePointOf(name);
    if (codePoint >= 0xD800 && codePoint < 0xDC00) {
      // Some Java writers escape each half of a surrogate pair by itself.
      String second = referenceAt(raw, next);
      int low = codePointOf(second);
      if (low >= 0xDC00 && low <= 0xDFFF) {
        codePoint = Character.toCodePoint((char) codePoint, (char) low);
        next += second.length() + 2;
      }
    }
    if (isCharacter(codePoint)) {
      byte[] utf8 = Character.toString(codePoint).getBytes(UTF_8);
      decoded.add(utf8, 0, utf8.length);
      return next;
    }
    if (!name.isEmpty() && scanner.sawDoctype()) {
      throw scanner.error(
          "the entity &"
              + name
              + "; needs the file's DTD, and DTDs are never read; write the text itself");
    }
    warn("a value holds an unescaped ampersand (&), which was read as it stands");
    decoded.add('&');
    return ampersand + 1;
  }

  /** What stands between an ampersand here and its semicolon; empty if this is no reference. */
  private String referenceAt(byte[] raw, int ampersand) {
    if (raw[ampersand] == '&') {
      for (int at = ampersand + 1;
          at < end && at < ampersand + LONGEST_REFERENCE && raw[at] > ' ' && raw[at] != '&';
          at++) {
        if (raw[at] == ';') {
          return new String(raw, ampersand + 1, at - ampersand - 1, US_ASCII);
        }
      }
    }
    return "";
  }

  private static int codePointOf(String name) {
    try {
      return switch (name) {
        case "amp" -> '&';
        case "lt" -> '<';
        case "gt" -> '>';
        case "quot" -> '"';
        case "apos" -> '\'';
        default ->
            name.startsWith("#x") || name.startsWith("#X")
                ? Integer.parseInt(name.substring(2), 16)
                : name.startsWith("#") ? Integer.parseInt(name.substring(1)) : -1;
      };
    } catch (NumberFormatException e) {
      return -1;
    }
  }
}
