package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.Cancellation;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.LogLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;

/**
 * Splits UTF-8 XML into tags, in place and without making objects.
 *
 * <p>XES keeps all its data in attributes, so text, comments and declarations are skipped, and a
 * DTD is never read. A general parser would not do here: deleting needs byte offsets, and logs with
 * unescaped ampersands must stay readable.
 */
final class XmlScanner {
  /** What {@link #next} found. An empty element is one token, not a start and an end. */
  enum Token {
    START,
    EMPTY,
    END,
    EOF
  }

  // The bits of takeText's answer: ordinary text, an ampersand that a DTD may define, a zero byte.
  static final int TEXT = 1;
  static final int REFERENCE = 2;
  static final int ZERO = 4;

  /** The attribute whose value follows a {@link Lead}. */
  static final int LAST_OF_TWO = 1;

  /** Room for any lead and a usual value. */
  private static final int READ_AHEAD_BYTES = 2 * Lead.LONGEST;

  private static final int INCOMPLETE = -1;
  private static final int INITIAL_BYTES = 1 << 16;
  private static final boolean[] ENDS_NAME = byteClass(" \t\r\n/>=<\"'\0");

  /** The bytes that end a value, or that may need decoding. */
  static final boolean[] INTERRUPTS_VALUE = byteClass("\"'&<\t\r\n\0");

  static {
    Arrays.fill(INTERRUPTS_VALUE, 0x80, 0x100, true);
  }

  private InputStream in;
  private final Cancellation cancellation;

  /** Holds a zero after the last byte read, so that inner loops need no test for the end. */
  private byte[] buffer = new byte[INITIAL_BYTES + 1];

  private int position;
  private int limit;
  private long discarded;
  private long line = 1;
  private boolean sawDoctype;
  private int text;

  private long previousEnd;
  private long previousLine;
  private int tagStart;
  private long tagLine;
  private int nameStart;
  private int nameEnd;
  private Token token = Token.EOF;

  /** For each attribute: where its name starts and ends, and where its value starts and ends. */
  private int[] attributes = new int[32];

  private boolean[] plain = new boolean[8];
  private int attributeCount;

  XmlScanner(InputStream utf8, Cancellation cancellation) throws IOException {
    this.in = utf8;
    this.cancellation = cancellation;
    while (startsWith("\u00EF\u00BB\u00BF")) {
      position += 3;
    }
  }

  private static boolean[] byteClass(String members) {
    boolean[] table = new boolean[256];
    for (int i = 0; i < members.length(); i++) {
      table[members.charAt(i)] = true;
    }
    return table;
  }

  /** Where the current tag's {@link Lead} starts in the buffer. */
  int leadStart() {
    return (int) (previousEnd - discarded);
  }

  /** Where it ends, if the tag is empty and has two values; otherwise -1. */
  int valueLeadEnd() {
    return token == Token.EMPTY && attributeCount == 2 ? ifLeadEnd(valueStart(LAST_OF_TWO)) : -1;
  }

  /** Where it ends, if this is a start or end tag without values; otherwise -1. */
  int bareLeadEnd() {
    return token != Token.EMPTY && attributeCount == 0 ? ifLeadEnd(position) : -1;
  }

  private int ifLeadEnd(int end) {
    return line == tagLine && previousEnd >= discarded && end - leadStart() <= Lead.LONGEST
        ? end
        : -1;
  }

  Lead lead(int end) {
    byte[] bytes = Arrays.copyOfRange(buffer, leadStart(), end);
    int lines = (int) (tagLine - previousLine);
    return token == Token.EMPTY
        ? Lead.ofValue(bytes, lines)
        : Lead.signedAt(nameStart - leadStart(), bytes, lines);
  }

  /** Whether the buffer holds enough for {@link Lead#isAt}. */
  boolean hasReadAhead() {
    return limit - position >= READ_AHEAD_BYTES;
  }

  /** Makes that so, unless the document is about to end. The buffer's bytes may move. */
  boolean readAhead() throws IOException {
    return hasReadAhead() || (fill() && hasReadAhead());
  }

  /** The first place in the buffer that has not been scanned. */
  int position() {
    return position;
  }

  /** Moves on to a place in the buffer, past so many line breaks. */
  void skipTo(int end, int lines) {
    position = end;
    line += lines;
  }

  Token next() throws IOException {
    previousEnd = discarded + position;
    previousLine = line;
    while (skipText()) {
      tagLine = line;
      byte second = buffer[position + 1];
      if (second == '!' || second == '?') {
        skipMarkup();
        continue;
      }
      int end = scanTag();
      if (end != INCOMPLETE) {
        tagStart = position;
        position = end;
        return token;
      }
      line = tagLine;
      if (!fill()) {
        throw error("the file is truncated: it ends in the middle of a tag");
      }
    }
    tagLine = line;
    return Token.EOF;
  }

  /** Moves to the next {@code <}, and tells whether there is one. */
  private boolean skipText() throws IOException {
    do {
      byte[] bytes = buffer;
      for (int at = position; at < limit; at++) {
        byte b = bytes[at];
        if (b == '<') {
          position = at;
          return true;
        } else if (b == '\n') {
          line++;
        } else if (b > ' ' || b <= 0) {
          text |= b == 0 ? ZERO : b == '&' && sawDoctype ? REFERENCE : TEXT;
        } else if (b == '\r' && at + 1 < limit && bytes[at + 1] != '\n') {
          line++;
        }
      }
      position = limit;
    } while (fill());
    return false;
  }

  /** Returns the end of the tag at the position, unless the buffer ends first. */
  private int scanTag() throws BadLogException {
    byte[] bytes = buffer;
    boolean closing = bytes[position + 1] == '/';
    nameStart = position + (closing ? 2 : 1);
    nameEnd = skipName(nameStart);
    attributeCount = 0;
    if (nameEnd == nameStart) {
      return malformed(nameEnd, "a tag has no name");
    }
    int at = nameEnd;
    while (at != INCOMPLETE) {
      int start = skipSpace(at);
      if (bytes[start] == '>') {
        token = closing ? Token.END : Token.START;
        return start + 1;
      } else if (bytes[start] == '/' && !closing) {
        token = Token.EMPTY;
        return bytes[start + 1] == '>' ? start + 2 : malformed(start + 1, "'>' must follow '/'");
      } else if (start == at || closing) {
        return malformed(
            start, "a tag is not closed, or a quote inside a value is not written as &quot;");
      }
      at = scanAttribute(start);
    }
    return INCOMPLETE;
  }

  private int scanAttribute(int start) throws BadLogException {
    byte[] bytes = buffer;
    int end = skipName(start);
    int equals = skipSpace(end);
    if (end == start || bytes[equals] != '=') {
      return malformed(
          equals, "expected name=\"value\"; a quote inside a value must be written as &quot;");
    }
    int open = skipSpace(equals + 1);
    byte quote = bytes[open];
    if (quote != '"' && quote != '\'') {
      return malformed(open, "a value is not in quotes");
    }
    boolean isPlain = true;
    int at = open + 1;
    for (; ; at++) {
      while (!INTERRUPTS_VALUE[bytes[at] & 0xFF]) {
        at++;
      }
      if (bytes[at] == quote) {
        break;
      } else if (bytes[at] == 0) {
        return malformed(at, "a value holds a zero byte");
      }
      line += bytes[at] == '\n' ? 1 : 0;
      isPlain = false;
    }
    if (attributeCount == plain.length) {
      growAttributes();
    }
    attributes[4 * attributeCount] = start;
    attributes[4 * attributeCount + 1] = end;
    attributes[4 * attributeCount + 2] = open + 1;
    attributes[4 * attributeCount + 3] = at;
    plain[attributeCount++] = isPlain;
    return at + 1;
  }

  private void growAttributes() throws BadLogException {
    if (attributeCount >= LogLimits.MAX_TAG_ATTRIBUTES) {
      throw BadLogException.limit(
          tagLine, "a tag has too many XML attributes", LogLimits.MAX_TAG_ATTRIBUTES);
    }
    plain = Arrays.copyOf(plain, Math.min(2 * attributeCount, LogLimits.MAX_TAG_ATTRIBUTES));
    attributes = Arrays.copyOf(attributes, 4 * plain.length);
  }

  private int skipName(int from) {
    int at = from;
    while (!ENDS_NAME[buffer[at] & 0xFF]) {
      at++;
    }
    return at;
  }

  private int skipSpace(int from) {
    int at = from;
    for (byte b = buffer[at]; b <= ' ' && b > 0; b = buffer[++at]) {
      line += b == '\n' ? 1 : 0;
    }
    return at;
  }

  /** An unexpected byte is an error, unless it is only the end of the buffer. */
  private int malformed(int at, String what) throws BadLogException {
    if (at < limit) {
      throw error("the XML is not well-formed: " + what);
    }
    return INCOMPLETE;
  }

  private void skipMarkup() throws IOException {
    if (startsWith("<!--")) {
      position += 4;
      skipPast("-->");
    } else if (startsWith("<?")) {
      skipPast("?>");
    } else if (startsWith("<![CDATA[")) {
      text |= TEXT;
      skipPast("]]>");
    } else {
      sawDoctype = true;
      skipDeclaration();
    }
  }

  /** Skips to the end of a declaration, or to the next one inside it. A stray "]>" is then text. */
  private void skipDeclaration() throws IOException {
    position++;
    while (!startsWith(">") && !startsWith("<")) {
      byte b = take();
      if (b == '"' || b == '\'') {
        skipPast(String.valueOf((char) b));
      }
    }
  }

  private void skipPast(String end) throws IOException {
    while (!startsWith(end)) {
      take();
    }
    position += end.length();
  }

  private byte take() throws IOException {
    if (position == limit && !fill()) {
      throw error("the file is truncated: it ends inside a comment or declaration");
    }
    line += buffer[position] == '\n' ? 1 : 0;
    return buffer[position++];
  }

  private boolean startsWith(String bytes) throws IOException {
    for (int i = 0; i < bytes.length(); i++) {
      if ((position + i == limit && !fill()) || buffer[position + i] != (byte) bytes.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Drops what has been scanned and reads more; tells whether there was more. */
  private boolean fill() throws IOException {
    cancellation.check();
    int kept = limit - position;
    if (kept >= LogLimits.MAX_TAG_BYTES) {
      throw BadLogException.heapLimit(
          line, "a value has too many bytes", LogLimits.MAX_VALUE_BYTES);
    }
    byte[] target =
        kept < buffer.length / 2
            ? buffer
            : new byte[Math.min(2 * buffer.length, LogLimits.MAX_TAG_BYTES + 1)];
    System.arraycopy(buffer, position, target, 0, kept);
    buffer = target;
    discarded += position;
    position = 0;
    limit = kept + in.readNBytes(buffer, kept, buffer.length - 1 - kept);
    buffer[limit] = 0;
    return limit > kept;
  }

  /** Gives up all that has not been scanned. */
  InputStream suspend() {
    InputStream buffered = new ByteArrayInputStream(Arrays.copyOfRange(buffer, position, limit));
    limit = position;
    buffer[limit] = 0;
    return new SequenceInputStream(buffered, in);
  }

  /** Goes on with what is left of that, so many lines later. Offsets leave out what is between. */
  void resume(InputStream rest, long lines) {
    in = rest;
    line += lines;
  }

  /** The first bytes that have not been scanned, for telling what kind of file this is. */
  String head() {
    return new String(buffer, position, Math.min(limit - position, 256), ISO_8859_1);
  }

  BadLogException error(String message) {
    return BadLogException.at(tagLine, message);
  }

  /** The line that the current tag starts on. */
  long line() {
    return tagLine;
  }

  /** The line that it ends on. */
  long currentLine() {
    return line;
  }

  /** Where the current tag starts, in bytes from the start of the document. */
  long tagOffset() {
    return discarded + tagStart;
  }

  long tagEndOffset() {
    return discarded + position;
  }

  boolean sawDoctype() {
    return sawDoctype;
  }

  /** What stood between tags, other than white space, since this was last asked. */
  int takeText() {
    int found = text;
    text = 0;
    return found;
  }

  /** What the offsets below refer to. Valid until the next call of {@link #next}. */
  byte[] buffer() {
    return buffer;
  }

  int nameStart() {
    return nameStart;
  }

  int nameEnd() {
    return nameEnd;
  }

  int attributeCount() {
    return attributeCount;
  }

  boolean attributeIs(int attribute, byte[] name) {
    int start = attributes[4 * attribute];
    if (attributes[4 * attribute + 1] - start != name.length) {
      return false;
    }
    for (int i = 0; i < name.length; i++) {
      if (buffer[start + i] != name[i]) {
        return false;
      }
    }
    return true;
  }

  /** Whether an attribute's name starts as a namespace declaration's does. */
  boolean startsWithX(int attribute) {
    return buffer[attributes[4 * attribute]] == 'x';
  }

  String attributeName(int attribute) {
    return new String(
        buffer,
        attributes[4 * attribute],
        attributes[4 * attribute + 1] - attributes[4 * attribute],
        UTF_8);
  }

  int valueStart(int attribute) {
    return attributes[4 * attribute + 2];
  }

  int valueEnd(int attribute) {
    return attributes[4 * attribute + 3];
  }

  /** Whether a value is ASCII and has nothing to decode. */
  boolean isPlain(int attribute) {
    return plain[attribute];
  }
}
