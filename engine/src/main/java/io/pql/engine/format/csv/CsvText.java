package io.pql.engine.format.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Cancellation;
import io.pql.engine.format.spi.Document;
import io.pql.engine.store.BadLogException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The characters of a file, strictly decoded. Its head can be looked at before it is read. */
final class CsvText extends Reader {
  /**
   * Follows the last character. FastCSV takes the end of a file for a closing quote, and the cell
   * that swallows this is the sign of it.
   */
  static final String END = "\n\0";

  private static final int HEAD_CHARS = 1 << 20;
  private static final int SNIFFED_BYTES = 64;
  private static final int BUFFER_CHARS = 1 << 13;

  private final Document document;
  private final Charset charset;
  private final Reader rest;
  private final Cancellation cancellation;
  private final String head;
  private Reader current;
  private boolean isPastHead;

  private CsvText(Document document, InputStream in, Charset charset, Cancellation cancellation)
      throws IOException {
    this.document = document;
    this.charset = charset;
    this.cancellation = cancellation;
    rest = new InputStreamReader(in, charset.newDecoder());
    StringBuilder start = new StringBuilder();
    char[] buffer = new char[BUFFER_CHARS];
    try {
      int count = 0;
      while (count >= 0 && start.length() < HEAD_CHARS) {
        count = rest.read(buffer);
        start.append(buffer, 0, Math.max(0, count));
      }
    } catch (CharacterCodingException e) {
      throw undecodable();
    }
    if (start.indexOf("\0") >= 0) {
      throw undecodable();
    }
    head = start.substring(start.indexOf("\uFEFF") == 0 ? 1 : 0);
    current = new StringReader(head);
  }

  /** {@code in} is a stream of {@code document}, which is opened again only to place an error. */
  static CsvText of(
      Document document, InputStream in, @Nullable Charset given, Cancellation cancellation)
      throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(in, SNIFFED_BYTES);
    byte[] first = bytes.readNBytes(SNIFFED_BYTES);
    bytes.unread(first);
    return new CsvText(
        document, bytes, charsetOf(new String(first, ISO_8859_1), given), cancellation);
  }

  /** A mark beats the property, which may be meant for the other files of a directory. */
  private static Charset charsetOf(String first, @Nullable Charset given) {
    if (first.startsWith("\u00EF\u00BB\u00BF")) {
      return UTF_8;
    } else if (first.startsWith("\u00FF\u00FE") && !first.startsWith("\0\0", 2)) {
      return StandardCharsets.UTF_16LE;
    } else if (first.startsWith("\u00FE\u00FF")) {
      return StandardCharsets.UTF_16BE;
    } else if (given != null) {
      return given;
    }
    int zero = first.indexOf('\0');
    return zero < 0 ? UTF_8 : zero % 2 == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  String head() {
    return head;
  }

  /** Makes reading start at a line of the head. */
  void startAt(long line) {
    int at = 0;
    for (long passed = 1; passed < line; at++) {
      char c = head.charAt(at);
      passed += c == '\n' || (c == '\r' && !head.startsWith("\n", at + 1)) ? 1 : 0;
    }
    current = new StringReader(head.substring(at));
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    cancellation.check();
    try {
      int count = current.read(target, offset, length);
      if (count < 0 && (!isPastHead || current.equals(rest))) {
        current = isPastHead ? new StringReader(END) : rest;
        isPastHead = true;
        return read(target, offset, length);
      }
      return count;
    } catch (CharacterCodingException e) {
      throw undecodable();
    }
  }

  /** The failure for bytes that are no text. A decoder reads ahead, so this looks for the line. */
  BadLogException undecodable() throws IOException {
    long line = 1;
    CharsetDecoder marking =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith("\0");
    try (Reader again = new BufferedReader(new InputStreamReader(document.open(), marking))) {
      for (int previous = 0, c = again.read(); c > 0; previous = c, c = again.read()) {
        if (c == '\r' || (c == '\n' && previous != '\r')) {
          cancellation.check();
          line++;
        }
      }
    }
    return BadLogException.at(
        line,
        "these bytes are not text in "
            + charset
            + "; if this is a CSV file, set the property encoding to its charset, such as"
            + " windows-1252");
  }

  @Override
  public void close() throws IOException {
    rest.close();
  }
}
