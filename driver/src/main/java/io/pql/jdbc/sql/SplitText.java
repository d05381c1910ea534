package io.pql.jdbc.sql;

import io.pql.grammar.Language;
import io.pql.grammar.Position;
import io.pql.grammar.Query;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.TreeStatement;
import io.pql.grammar.WordScanner;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** A SQL statement with its PQL and MATCH parts taken out, and a table's name in place of each. */
final class SplitText {
  /** A part that was taken out. Its parameters are consecutive among the statement's. */
  record Embedded(String table, TreeStatement statement, int firstParameter) {}

  private static final Set<String> PQL_OPENERS =
      Set.of("select", "delete", "where", "group", "order", "limit", "offset", ")");
  private static final Set<String> NOT_SQL_OPENERS =
      Set.of("where", "group", "limit", "offset", "delete");

  private static final Set<String> BARE_ESCAPES = Set.of("OJ", "ESCAPE", "LIMIT");
  private static final Set<String> TAKEN_WORDS =
      Set.of("DATE", "TIME", "TIMESTAMP", "DATETIME", "UUID", "DECIMAL", "PI");

  private final String text;
  private final StringBuilder sql = new StringBuilder();
  private final List<Embedded> embedded = new ArrayList<>();
  private final List<Integer> sqlParameters = new ArrayList<>();
  private int parameterCount;

  SplitText(String text) {
    this.text = text;
    WordScanner words = new WordScanner(text, 0, Language.SQL);
    String previous = "";
    int copied = 0;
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
        sql.append(text, copied, words.start()).append(placeholder(words.start(), close));
        copied = close;
        words = new WordScanner(text, close, Language.SQL);
        word = ")";
      } else if (isBareName(
          word,
          previous.equals(":")
              || (previous.equals("AS") && String.valueOf(open.peek()).endsWith("CAST")),
          words.end())) {
        sql.append(text, copied, words.start()).append('"').append(word).append('"');
        copied = words.end();
      } else if (word.equalsIgnoreCase("EXPLAIN")
          && previous.isEmpty()
          && !wordAfter(words.end()).equals("PLAN")) {
        sql.append(text, copied, words.end()).append(" PLAN FOR");
        copied = words.end();
      } else if (word.equals("?")) {
        sqlParameters.add(parameterCount++);
      } else if (word.equals("(") || word.equals("{")) {
        open.push(word.equals("(") ? previous : wordAfter(words.end()));
      }
      if (open.size() > StatementLimits.MAX_DEPTH) {
        throw StatementLimits.tooDeep(Position.of(text, words.start()));
      }
      if (isEscapeMark(word, previous, String.valueOf(open.peek()))) {
        sql.append(text, copied, words.start()).append(" ".repeat(word.length()));
        copied = words.end();
      }
      if (close < 0 && (word.equals(")") || word.equals("}"))) {
        open.poll();
      }
      end = word.equals(";") ? end : words.end();
      // Parentheses around parentheses do not change what comes before them.
      previous =
          word.equals("(") && isTablePosition(previous) ? previous : word.toUpperCase(Locale.ROOT);
    }
    sql.append(text, copied, end);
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
    WordScanner words = new WordScanner(text, offset, Language.SQL);
    words.next();
    return words.word().toUpperCase(Locale.ROOT);
  }

  private static boolean isTablePosition(String previous) {
    return previous.equals("FROM") || previous.equals("JOIN");
  }

  /** Takes out the parenthesis at {@code open} if it holds PQL or MATCH; returns its end, or -1. */
  private int takeOut(int open, String previous) {
    WordScanner words = new WordScanner(text, open + 1, Language.PQL);
    words.next();
    String first = words.word();
    Language language = first.equals("MATCH") ? Language.MATCH : Language.PQL;
    if (language == Language.PQL && !PQL_OPENERS.contains(first) && !first.equals("SELECT")) {
      return -1;
    }
    words = new WordScanner(text, open + 1, language);
    boolean scoped = false;
    int depth = 1;
    while (depth > 0 && words.next()) {
      if (language == Language.PQL && words.isFrom()) {
        return -1;
      }
      scoped |= words.isScoped();
      depth += words.word().equals("(") ? 1 : words.word().equals(")") ? -1 : 0;
    }
    // SQL has its own (select 1), FILTER (where ...) and OVER (order by ...).
    boolean ours =
        language == Language.MATCH
            || scoped
            || (isTablePosition(previous) && !first.equals("SELECT"))
            || (NOT_SQL_OPENERS.contains(first) && (previous.equals("AS") || previous.equals(",")));
    if (!ours || depth > 0) {
      return -1;
    }
    TreeStatement statement;
    try {
      statement =
          TreeStatement.parse(
              blanked(0, open + 1) + text.substring(open + 1, words.start()), language);
    } catch (StatementException e) {
      if (!scoped && first.equals("select")) {
        // Such as (select 1 as a union all select 2).
        return -1;
      }
      throw e;
    }
    if (statement instanceof Query query && query.delete() != null) {
      throw StatementException.meaning(
          Position.of(text, open + 1), "a delete cannot stand inside SQL, which only reads");
    }
    embedded.add(new Embedded("$" + embedded.size(), statement, parameterCount));
    parameterCount += statement.parameterCount();
    return words.end();
  }

  /**
   * Fills the same lines and columns where it can, so that errors after it point at the right
   * place.
   */
  private String placeholder(int open, int close) {
    String table = "(TABLE\"" + embedded.get(embedded.size() - 1).table() + "\"";
    String blank = blanked(open, close - 1);
    int firstLine = blank.contains("\n") ? blank.indexOf('\n') : blank.length();
    return table + blank.substring(Math.min(table.length(), firstLine)) + ")";
  }

  private String blanked(int from, int to) {
    StringBuilder blank = new StringBuilder(to - from);
    text.substring(from, to).codePoints().forEach(c -> blank.append(c == '\n' ? '\n' : ' '));
    return blank.toString();
  }

  String sql() {
    return sql.toString();
  }

  List<Embedded> embedded() {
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
