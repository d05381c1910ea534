package io.pql.engine.language.spi;

import io.pql.grammar.Position;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.WordScanner;
import java.util.List;
import java.util.Set;

/**
 * A statement in parentheses inside one of another language.
 *
 * @param end the offset after its closing parenthesis
 */
public record Embedded(Command command, int end) {
  private static final Set<String> CHOOSERS = Set.of("log", "trace", "event");

  /** What the outer statement can have where the parenthesis stands. */
  public enum Place {
    /** Only a table. */
    TABLE,
    /** A table or something else. */
    PERHAPS_TABLE,
    /** A statement that chooses components, as in PQL's {@code trace in (...)}. */
    CHOICE,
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
      if (depth > StatementLimits.MAX_DEPTH) {
        throw StatementLimits.tooDeep(Position.of(text, words.start()));
      }
    }
    return depth == 0 ? words.start() : -1;
  }

  /**
   * The offset of the parenthesis if a scanner is at {@code trace [not] in (} or its kin; else -1.
   */
  public static int choiceAfter(WordScanner words, String text) {
    if (!CHOOSERS.contains(words.word()) || text.startsWith(":", words.start() - 1)) {
      return -1;
    }
    WordScanner ahead = new WordScanner(text, words.end(), WordScanner.Quoting.BRACKETS);
    if (ahead.next() && ahead.word().equals("not")) {
      ahead.next();
    }
    return ahead.word().equals("in") && ahead.next() && ahead.word().equals("(")
        ? ahead.start()
        : -1;
  }

  /** The scanner itself or, if it is at such a choice, one that goes on after it. */
  public static WordScanner pastChoice(WordScanner words, String text) {
    int open = choiceAfter(words, text);
    if (open < 0) {
      return words;
    }
    WordScanner first = new WordScanner(text, open + 1, WordScanner.Quoting.PLAIN);
    int close =
        closing(
            text,
            open,
            WordScanner.startsPath(text, open + 1)
                ? WordScanner.Quoting.PATHS
                : first.next() && first.word().equals("MATCH")
                    ? WordScanner.Quoting.SLASHES
                    : WordScanner.Quoting.PLAIN);
    return new WordScanner(
        text, close < 0 ? text.length() : close + 1, WordScanner.Quoting.BRACKETS);
  }

  /** Spaces that fill the same lines and columns as a part of a text. */
  public static String blanked(String text, int from, int to) {
    StringBuilder blank = new StringBuilder(to - from);
    text.substring(from, to).codePoints().forEach(c -> blank.append(c == '\n' ? '\n' : ' '));
    return blank.toString();
  }
}
