package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.value.AsciiText;
import io.pql.engine.value.ValueText;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Buffers the UTF-8 of a document, and spells the values of XML attributes. */
final class XmlOutput {
  /** XML Schema has no offset beyond this, and none with seconds. */
  private static final int LARGEST_OFFSET = 14 * 3600;

  private static final boolean[] IS_PLAIN = new boolean[0x80];

  static {
    for (char c = 0; c < IS_PLAIN.length; c++) {
      IS_PLAIN[c] = escape(c) == null;
    }
  }

  private final OutputStream out;
  private final ZoneId zone;
  private final byte[] buffer = new byte[1 << 16];
  private int size;

  XmlOutput(OutputStream out, ZoneId zone) {
    this.out = out;
    this.zone = zone;
  }

  void markup(String text) throws IOException {
    bytes(text.getBytes(UTF_8));
  }

  void bytes(byte[] bytes) throws IOException {
    if (bytes.length > buffer.length - size) {
      drain();
      if (bytes.length > buffer.length) {
        out.write(bytes);
        return;
      }
    }
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
  }

  /** Escapes a long text a part at a time, since the heap may have no room for copies of it. */
  void text(String value) throws IOException {
    for (int from = plainStart(value), to; from < value.length(); from = to) {
      to = Math.min(value.length(), from + buffer.length);
      to += to < value.length() && Character.isLowSurrogate(value.charAt(to)) ? 1 : 0;
      markup(escaped(value.substring(from, to)));
    }
  }

  /** Writes the characters up to the first that needs care or room, and counts them. */
  private int plainStart(String value) {
    int count = 0;
    for (int most = Math.min(value.length(), buffer.length - size); count < most; count++) {
      char c = value.charAt(count);
      if (c >= IS_PLAIN.length || !IS_PLAIN[c]) {
        break;
      }
      buffer[size + count] = (byte) c;
    }
    size += count;
    return count;
  }

  static String escaped(String value) {
    StringBuilder escaped = null;
    int done = 0;
    for (int i = 0; i < value.length(); i++) {
      String escape = escape(value.charAt(i));
      if (escape != null) {
        escaped =
            (escaped == null ? new StringBuilder() : escaped).append(value, done, i).append(escape);
        done = i + 1;
      }
    }
    return escaped == null ? value : escaped.append(value, done, value.length()).toString();
  }

  private static @Nullable String escape(char c) {
    return switch (c) {
      case '&' -> "&amp;";
      case '<' -> "&lt;";
      case '>' -> "&gt;";
      case '"' -> "&quot;";
      case '\t', '\n', '\r' -> "&#" + (int) c + ";";
      // XML 1.0 has no way at all to write the other C0 controls, or the last two characters.
      default ->
          c < ' ' || c >= '\uFFFE'
              ? "\uFFFD"
              : Character.isISOControl(c) ? "&#" + (int) c + ";" : null;
    };
  }

  void real(double value) throws IOException {
    makeRoom();
    int end = AsciiText.putFloat(value, buffer, size);
    if (end >= 0) {
      size = end;
    } else {
      markup(Double.isInfinite(value) ? (value > 0 ? "INF" : "-INF") : ValueText.of(value));
    }
  }

  void date(long millis) throws IOException {
    makeRoom();
    ZoneOffset offset =
        zone instanceof ZoneOffset fixed
            ? fixed
            : zone.getRules().getOffset(Instant.ofEpochMilli(millis));
    if (offset.getTotalSeconds() % 60 != 0 || Math.abs(offset.getTotalSeconds()) > LARGEST_OFFSET) {
      offset = ZoneOffset.UTC;
    }
    long local = millis + offset.getTotalSeconds() * 1000L;
    int end = AsciiText.putInstant(local, buffer, size);
    if (end < 0) {
      // ISO 8601 puts a plus before a year of five digits, and XML Schema forbids it.
      markup(
          ValueText.of(Instant.ofEpochMilli(local)).replace("+", "").replace("Z", offset.getId()));
    } else if (local == millis) {
      size = end;
    } else {
      size = end - 1;
      markup(offset.getId());
    }
  }

  private void makeRoom() throws IOException {
    if (buffer.length - size < AsciiText.LONGEST) {
      drain();
    }
  }

  private void drain() throws IOException {
    out.write(buffer, 0, size);
    size = 0;
  }

  void flush() throws IOException {
    drain();
    out.flush();
  }
}
