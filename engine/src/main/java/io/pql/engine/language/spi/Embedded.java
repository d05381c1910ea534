package io.pql.engine.language.spi;

import io.pql.grammar.WordScanner;
import java.util.List;

/**
 * A statement in parentheses inside one of another language.
 *
 * @param end the offset after its closing parenthesis
 */
public record Embedded(Command command, int end) {
  /** What the outer statement can have where the parenthesis stands. */
  public enum Place {
    /** Only a table. */
    TABLE,
    /** A table or something else. */
    PERHAPS_TABLE,
    /** Usually a value or a clause of its own. */
    OTHER
  }

  /** Parses what stands between two parentheses, in its place in the lines of the whole text. */
  public static Embedded parse(
      QueryLanguage language, String text, int open, int close, List<QueryLanguage> languages) {
    String part = blanked(text, 0, open + 1) + text.substring(open + 1, close);
    return new Embedded(new Command(part, language, language.parse(part, languages)), close + 1);
  }

  /** The offset of the parenthesis that closes the one at {@code open}, or -1. */
  public static int closing(String text, int open, WordScanner.Quoting quoting) {
    WordScanner words = new WordScanner(text, open + 1, quoting);
    int depth = 1;
    while (depth > 0 && words.next()) {
      depth += words.word().equals("(") ? 1 : words.word().equals(")") ? -1 : 0;
    }
    return depth == 0 ? words.start() : -1;
  }

  /** Spaces that fill the same lines and columns as a part of a text. */
  public static String blanked(String text, int from, int to) {
    StringBuilder blank = new StringBuilder(to - from);
    text.substring(from, to).codePoints().forEach(c -> blank.append(c == '\n' ? '\n' : ' '));
    return blank.toString();
  }
}
