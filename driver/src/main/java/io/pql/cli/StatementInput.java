package io.pql.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Reads a statement from a file or a pipe, as editors and shells save one. */
final class StatementInput {
  /** More than any statement that the driver takes, in any encoding. */
  private static final int MOST_BYTES = 8 << 20;

  private StatementInput() {}

  static String read(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MOST_BYTES);
    Charset charset = charsetOf(new String(bytes, 0, Math.min(4, bytes.length), ISO_8859_1));
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new IOException("the statement is not valid " + charset + "; save it as UTF-8", e);
    }
  }

  /** UTF-8, unless a byte order mark says otherwise. */
  private static Charset charsetOf(String head) {
    if (head.equals("\u00FF\u00FE\0\0") || head.equals("\0\0\u00FE\u00FF")) {
      return Charset.forName("UTF-32");
    }
    return head.startsWith("\u00FF\u00FE") || head.startsWith("\u00FE\u00FF")
        ? StandardCharsets.UTF_16
        : UTF_8;
  }
}
