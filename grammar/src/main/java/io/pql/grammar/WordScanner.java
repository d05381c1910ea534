package io.pql.grammar;

/**
 * Walks over the words and symbols of a statement, past its strings and comments, without parsing
 * it. That is enough to tell its language and to find the parenthesis that closes it.
 */
public final class WordScanner {
  /** What a language quotes with besides quotation marks and backticks. */
  public enum Quoting {
    /** Backslashes escape, and square brackets quote a name. */
    BRACKETS,
    /** Backslashes escape, slashes after =~ quote a regular expression, and [t:...] is a name. */
    SLASHES,
    /** Nothing escapes, there are no comments, and / or ! quotes where no operand has ended. */
    PATHS,
    /**
     * Backslashes escape only in plain double quotes, only // comments, and a semicolon in braces
     * ends nothing.
     */
    BLOCKS,
    /**
     * Backslashes escape, # starts a comment, three quotes quote too, and neither a prime nor an
     * XML entity is a symbol.
     */
    TOPICS,
    /** Nothing escapes but a doubled quote. */
    PLAIN
  }

  private final String text;
  private final Quoting quoting;
  private int start;
  private int end;
  private boolean unclosed;

  /** Scans {@code text} from {@code offset}. */
  public WordScanner(String text, int offset, Quoting quoting) {
    this.text = text;
    this.quoting = quoting;
    this.end = offset;
  }

  /** A scanner that stands on the first word of a statement, inside any parentheses. */
  public static WordScanner atFirstWord(String text) {
    WordScanner words = new WordScanner(text, 0, Quoting.BRACKETS);
    do {
      words.next();
    } while (words.word().equals("("));
    return words;
  }

  /** Moves to the next word, quoted text or symbol, and tells whether there is one. */
  public boolean next() {
    boolean afterTilde = end > start && text.charAt(start) == '~';
    boolean afterOperand =
        quoting == Quoting.PATHS
            && end > start
            && (isWordPart(text.charAt(start)) || ")]}'\"`$?".indexOf(text.charAt(start)) >= 0);
    start = skipBlanks(end);
    if (start == text.length()) {
      end = start;
      return false;
    }
    char first = text.charAt(start);
    end = start + 1;
    if (isWordPart(first)) {
      while (end < text.length() && isWordPart(text.charAt(end))) {
        end++;
      }
    } else if (quoting == Quoting.TOPICS
        && (first == '&' || first == '$' || text.startsWith("\"\"\"", start))) {
      skipTopicToken(first);
    } else if (first == '\''
        || first == '"'
        || (quoting == Quoting.SLASHES && first == '/' && afterTilde)) {
      skipQuoted(
          first,
          quoting == Quoting.BLOCKS
              ? first == '"' && !text.startsWith("@", start - 1)
              : quoting != Quoting.PLAIN && quoting != Quoting.PATHS);
    } else if (first == '`'
        || (quoting == Quoting.PATHS && !afterOperand && (first == '/' || first == '!'))) {
      skipQuoted(first, false);
    } else if (first == '['
        && (quoting == Quoting.BRACKETS || (quoting == Quoting.SLASHES && hasScope(end)))) {
      skipQuoted(']', false);
    }
    return true;
  }

  private void skipTopicToken(char first) {
    if (first == '"') {
      int close = text.indexOf("\"\"\"", start + 3);
      unclosed = close < 0;
      end = unclosed ? text.length() : close + 3;
      return;
    }
    while (end < text.length()
        && (isWordPart(text.charAt(end))
            || text.charAt(end) == '#'
            || (first == '$' && text.charAt(end) == '\''))) {
      end++;
    }
    end += first == '&' && end > start + 1 && text.startsWith(";", end) ? 1 : 0;
  }

  /** Whether a text has the keyword FROM outside what SQL takes for quotes. */
  public static boolean hasFrom(String text) {
    WordScanner words = new WordScanner(text, 0, Quoting.PLAIN);
    while (words.next()) {
      if (words.isFrom()) {
        return true;
      }
    }
    return false;
  }

  private boolean hasScope(int from) {
    int at = from;
    while (at < text.length() && isWordPart(text.charAt(at))) {
      at++;
    }
    return text.startsWith(":", at);
  }

  private static boolean isWordPart(char c) {
    return Character.isLetterOrDigit(c) || c == '_';
  }

  private int skipBlanks(int from) {
    int at = from;
    while (at < text.length()) {
      char c = text.charAt(at);
      if (Character.isWhitespace(c) || c == '\u00A0' || c == '\uFEFF') {
        at++;
      } else if (quoting == Quoting.PATHS || (quoting == Quoting.TOPICS && c != '#')) {
        break;
      } else if (quoting == Quoting.TOPICS
          || (text.startsWith("--", at) && (quoting != Quoting.BLOCKS || start == end))
          || text.startsWith("//", at)) {
        while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') {
          at++;
        }
      } else if (text.startsWith("/*", at)) {
        int close = text.indexOf("*/", at + 2);
        at = close < 0 ? text.length() : close + 2;
      } else {
        break;
      }
    }
    return at;
  }

  private void skipQuoted(char close, boolean backslashEscapes) {
    while (end < text.length() && text.charAt(end) != close) {
      end += backslashEscapes && text.charAt(end) == '\\' ? 2 : 1;
    }
    unclosed = end >= text.length();
    end = Math.min(end + 1, text.length());
  }

  /** The current word or symbol; empty before the first and after the last. */
  public String word() {
    return text.substring(start, end);
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** Whether this is the keyword FROM, in any case, and not the tail of a name with colons. */
  public boolean isFrom() {
    return end - start == 4
        && text.regionMatches(true, start, "from", 0, 4)
        && !text.startsWith(":", start - 1);
  }

  /**
   * Whether this is the start of an attribute that only PQL writes: {@code e:x} or {@code [e:x]}.
   */
  public boolean isScoped() {
    if (text.startsWith("[", start)) {
      return word().contains(":");
    }
    return text.startsWith(":", end) && !text.startsWith("::", end) && Scope.named(word()) != null;
  }

  /** Whether the text ended inside quotes. */
  public boolean endedInQuotes() {
    return unclosed;
  }

  /** Whether a text starts, at an offset and after blanks, as only a path through objects does. */
  public static boolean startsPath(String text, int offset) {
    WordScanner words = new WordScanner(text, offset, Quoting.PATHS);
    words.next();
    if (words.word().equals("let")) {
      words.next();
      return words.word().equals("$");
    }
    return text.startsWith("$", words.start)
        || text.startsWith("#$", words.start)
        || text.startsWith("($", words.start);
  }
}
