package io.pql.engine.language.sql;

import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.WordScanner;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A SQL statement with its parts in other languages taken out, and a table's name in place of each.
 */
final class SplitText {
  /** A part that was taken out. Its parameters are consecutive among the statement's. */
  record Part(String table, Command command, int firstParameter) {}

  private static final Set<String> BARE_ESCAPES = Set.of("OJ", "ESCAPE", "LIMIT");
  private static final Set<String> TAKEN_WORDS =
      Set.of("DATE", "TIME", "TIMESTAMP", "DATETIME", "UUID", "DECIMAL", "PI");

  private final String text;
  private final EditedText sql;
  private final List<QueryLanguage> languages;
  private final List<Part> embedded = new ArrayList<>();
  private final List<Integer> sqlParameters = new ArrayList<>();
  private int parameterCount;

  SplitText(String text, List<QueryLanguage> languages) {
    this.languages = languages;
    this.text = text;
    this.sql = new EditedText(text);
    WordScanner words = new WordScanner(text, 0, WordScanner.Quoting.PLAIN);
    String previous = "";

    // For each open parenthesis or brace, the word before the one or after the other.
    Deque<String> open = new ArrayDeque<>();
    int end = 0;
    while (words.next()) {
      String word = words.word();
      if (previous.equals(";") && !word.equals(";")) {
        throw StatementException.syntax(
            Position.of(text, words.start()), "only one statement can be run at a time");
      }
      int close = word.equals("(") ? takeOut(words.start(), previous) : -1;
      if (close >= 0) {
        sql.replace(
            words.start(), close, "(TABLE\"" + embedded.get(embedded.size() - 1).table() + "\")");
        words = new WordScanner(text, close, WordScanner.Quoting.PLAIN);
        word = ")";
      } else if (isBareName(
          word,
          previous.equals(":")
              || (previous.equals("AS") && String.valueOf(open.peek()).endsWith("CAST")),
          words.end())) {
        sql.replace(words.start(), words.end(), '"' + word + '"');
      } else if (word.equalsIgnoreCase("EXPLAIN")
          && previous.isEmpty()
          && !wordAfter(words.end()).equals("PLAN")) {
        sql.insert(words.end(), " PLAN FOR");
      } else if (word.equals("?")) {
        sqlParameters.add(parameterCount++);
      } else if (word.equals("(") || word.equals("{")) {
        open.push(word.equals("(") ? previous : wordAfter(words.end()));
      }
      if (open.size() > StatementLimits.MAX_DEPTH) {
        throw StatementLimits.tooDeep(Position.of(text, words.start()));
      }
      if (isEscapeMark(word, previous, String.valueOf(open.peek()))) {
        sql.replace(words.start(), words.end(), " ");
      }
      if (close < 0 && (word.equals(")") || word.equals("}"))) {
        open.poll();
      }
      end = word.equals(";") ? end : words.end();
      // Parentheses around parentheses do not change what comes before them.
      previous =
          word.equals("(") && isTablePosition(previous) ? previous : word.toUpperCase(Locale.ROOT);
    }
    sql.replace(end, text.length(), "");
  }

  /**
   * Calcite lacks these JDBC escapes. Without their marks, they are the SQL that they stand for.
   */
  private static boolean isEscapeMark(String word, String previous, String escape) {
    return BARE_ESCAPES.contains(escape)
        && (word.equals("{") || word.equals("}") || (previous.equals("{") && escape.equals("OJ")));
  }

  /** Logs have keys named like these words, which Calcite takes for (the start of) a constant. */
  private boolean isBareName(String word, boolean typeIsExpected, int end) {
    if (typeIsExpected || !TAKEN_WORDS.contains(word.toUpperCase(Locale.ROOT))) {
      return false;
    }
    String next = wordAfter(end);
    return !next.startsWith("'")
        && !next.equals("(")
        && !next.equals("WITH")
        && !next.equals("ZONE");
  }

  private String wordAfter(int offset) {
    WordScanner words = new WordScanner(text, offset, WordScanner.Quoting.PLAIN);
    words.next();
    return words.word().toUpperCase(Locale.ROOT);
  }

  private static boolean isTablePosition(String previous) {
    return previous.equals("FROM") || previous.equals("JOIN");
  }

  /**
   * Takes out the parenthesis at {@code open} if another language has it; returns its end, or -1.
   */
  private int takeOut(int open, String previous) {
    Embedded.Place place =
        isTablePosition(previous)
            ? Embedded.Place.TABLE
            : previous.equals("AS") || previous.equals(",")
                ? Embedded.Place.PERHAPS_TABLE
                : Embedded.Place.OTHER;
    for (QueryLanguage language : languages) {
      Embedded part = language.parseEmbedded(text, open, place, languages);
      if (part == null) {
        continue;
      } else if (part.command().deletes() != null) {
        throw StatementException.meaning(
            Position.of(text, open + 1), "a delete cannot stand inside SQL, which only reads");
      }
      embedded.add(new Part("$" + embedded.size(), part.command(), parameterCount));
      parameterCount += part.command().parameterCount();
      return part.end();
    }
    return -1;
  }

  EditedText sql() {
    return sql;
  }

  List<Part> embedded() {
    return embedded;
  }

  /** For each question mark of {@link #sql}, its index among all of the statement's. */
  List<Integer> sqlParameters() {
    return sqlParameters;
  }

  int parameterCount() {
    return parameterCount;
  }
}
