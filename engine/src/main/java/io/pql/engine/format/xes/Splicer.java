package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.format.spi.Encodings;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/**
 * Copies a document byte for byte, leaving ranges out. The ranges are measured in its UTF-8 form,
 * so any other encoding is decoded along the way, only to count: nothing is ever encoded.
 */
final class Splicer {
  private final BufferedInputStream in;
  private final OutputStream out;
  private final @Nullable CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).limit(0);
  private final CharBuffer chars = CharBuffer.allocate(1 << 12);
  private long position;

  Splicer(InputStream document, OutputStream out) throws IOException {
    this.in = new BufferedInputStream(document);
    this.out = out;
    Charset charset = Encodings.detect(in);
    this.decoder = charset.equals(UTF_8) ? null : charset.newDecoder();
  }

  /** Copies up to {@code from} and skips up to {@code to}. Ranges must come in order. */
  void cut(long from, long to) throws IOException {
    advance(from, true);
    advance(to, false);
  }

  /** Copies the rest. */
  void finish() throws IOException {
    out.write(bytes.array(), bytes.position(), bytes.remaining());
    in.transferTo(out);
  }

  private void advance(long target, boolean copy) throws IOException {
    while (position < target) {
      int start = bytes.position();
      position +=
          decoder == null
              ? consumeUtf8(target - position)
              : consumeDecoded(decoder, target - position);
      if (copy) {
        out.write(bytes.array(), start, bytes.position() - start);
      }
      if (bytes.position() == start) {
        refill();
      }
    }
  }

  private int consumeUtf8(long wanted) {
    int count = (int) Math.min(wanted, bytes.remaining());
    bytes.position(bytes.position() + count);
    return count;
  }

  private int consumeDecoded(CharsetDecoder from, long wanted) throws IOException {
    // No char takes more than three bytes in UTF-8, so this many cannot overshoot.
    chars.clear().limit((int) Math.min(chars.capacity(), Math.max(1, wanted / 3)));
    CoderResult result = from.decode(bytes, chars, false);
    if (result.isOverflow() && chars.position() == 0) {
      // A surrogate pair comes whole or not at all.
      result = from.decode(bytes, chars.limit(2), false);
    }
    if (result.isError()) {
      result.throwException();
    }
    int length = 0;
    for (int i = 0; i < chars.position(); i++) {
      char c = chars.get(i);
      length += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
    }
    return length;
  }

  private void refill() throws IOException {
    bytes.compact();
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    if (count <= 0) {
      throw new IOException("the file ended early");
    }
    bytes.position(bytes.position() + count).flip();
  }
}
