package io.pql.grammar;

/**
 * Walks over the words and symbols of a statement, past its strings and comments, without parsing
 * it. That is enough to tell its language and to find the parenthesis that closes it.
 */
public final class WordScanner {
  private final String text;
  private final Language language;
  private int start;
  private int end;
  private boolean unclosed;

  /** Scans {@code text} from {@code offset}, with the quoting rules of {@code language}. */
  public WordScanner(String text, int offset, Language language) {
    this.text = text;
    this.language = language;
    this.end = offset;
  }

  /** Moves to the next word, quoted text or symbol, and tells whether there is one. */
  public boolean next() {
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
    } else if (first == '\'' || first == '"' || (language == Language.MATCH && first == '/')) {
      skipQuoted(first, language != Language.SQL);
    } else if (first == '`') {
      skipQuoted(first, false);
    } else if (first == '[' && language == Language.PQL) {
      skipQuoted(']', false);
    }
    return true;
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
      } else if (text.startsWith("--", at) || text.startsWith("//", at)) {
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
  boolean endedInQuotes() {
    return unclosed;
  }
}
