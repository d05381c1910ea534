package io.pql.engine.format.spi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Oddities;
import io.pql.engine.store.BadLogException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of an XML document, and serves any document as UTF-8. */
public final class Encodings {
  private static final int HEAD_BYTES = 512;

  private Encodings() {}

  /**
   * Looks at the head of the stream without consuming it. A byte order mark beats a declaration.
   */
  public static Charset detect(BufferedInputStream in) throws IOException {
    in.mark(HEAD_BYTES);
    String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    in.reset();
    if (head.startsWith("\u00FF\u00FE\0\0") || head.startsWith("<\0\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (head.startsWith("\0\0\u00FE\u00FF") || head.startsWith("\0\0\0<")) {
      return Charset.forName("UTF-32BE");
    } else if (head.startsWith("\u00FF\u00FE") || head.startsWith("<\0")) {
      return StandardCharsets.UTF_16LE;
    } else if (head.startsWith("\u00FE\u00FF") || head.startsWith("\0<")) {
      return StandardCharsets.UTF_16BE;
    }
    String name = declaredName(head.stripLeading());
    // Text that reads as ASCII is no UTF-16, whatever .NET's StringWriter declares.
    if (name == null
        || name.startsWith("UTF")
        || name.equals("UNICODE")
        || name.endsWith("ASCII")) {
      return UTF_8;
    }
    try {
      return Charset.forName(name.equals("LATIN-1") ? "ISO-8859-1" : name);
    } catch (IllegalArgumentException e) {
      throw BadLogException.at(
          1, "the encoding " + Oddities.quote(name) + " is unknown; save the file as UTF-8");
    }
  }

  private static @Nullable String declaredName(String head) {
    int end = head.indexOf("?>");
    int at = head.indexOf("encoding");
    if (!head.startsWith("<?xml") || at < 0 || at > end) {
      return null;
    }
    String rest = head.substring(at, end).replace('\'', '"');
    int open = rest.indexOf('"');
    int close = rest.indexOf('"', open + 1);
    String name = close < 0 ? "" : rest.substring(open + 1, close).strip();
    return name.isEmpty() ? null : name.toUpperCase(Locale.ROOT);
  }

  /** The document as UTF-8. A byte order mark stays, as the character it encodes. */
  public static InputStream asUtf8(InputStream document) throws IOException {
    BufferedInputStream in = new BufferedInputStream(document, HEAD_BYTES);
    Charset charset = detect(in);
    return charset.equals(UTF_8) ? in : new Transcoder(in, charset);
  }

  private static final class Transcoder extends ChunkedInputStream {
    private final Reader reader;
    private final Charset charset;
    private final char[] chars = new char[1 << 14];

    Transcoder(InputStream in, Charset charset) {
      this.reader = new InputStreamReader(in, charset.newDecoder());
      this.charset = charset;
    }

    @Override
    protected ByteBuffer nextChunk() throws IOException {
      try {
        int count = Math.max(0, reader.read(chars, 0, chars.length - 1));
        if (count > 0 && Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        return ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      } catch (CharacterCodingException e) {
        throw BadLogException.at(
            0,
            "some bytes are not valid "
                + charset
                + "; the file is truncated, or its XML declaration names the wrong encoding");
      }
    }
  }
}
