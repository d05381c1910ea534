package io.pql.grammar;

import java.util.Locale;
import java.util.Set;

/** The three languages that a statement can be in. */
public enum Language {
  PQL,
  MATCH,
  SQL;

  private static final Set<String> SQL_QUERIES = Set.of("SELECT", "WITH", "VALUES", "EXPLAIN");
  private static final Set<String> SQL_WRITES =
      Set.of("INSERT", "UPDATE", "MERGE", "UPSERT", "TRUNCATE", "CREATE", "ALTER", "DROP");

  /**
   * Tells the language of a statement.
   *
   * @throws StatementException for SQL that would write, and for PQL that starts in capitals
   */
  public static Language of(String text) {
    StatementLimits.checkLength(text);
    WordScanner words = new WordScanner(text, 0, PQL);
    do {
      words.next();
    } while (words.word().equals("("));
    String first = words.word();
    if (first.equals("MATCH")) {
      return MATCH;
    }
    Position position = Position.of(text, words.start());
    boolean scoped = false;
    boolean from = words.isFrom();
    while (!from && words.next()) {
      from = words.isFrom();
      scoped |= words.isScoped();
    }
    // 'C:\' is a whole string in SQL, but hides the rest of the text from PQL's rules.
    from = from || (words.endedInQuotes() && !scoped && hasFromInSql(text));
    String upper = first.toUpperCase(Locale.ROOT);
    if (SQL_WRITES.contains(upper) || (from && upper.equals("DELETE"))) {
      throw StatementException.meaning(
          position,
          upper
              + " is not supported: SQL only reads here. To remove data, use PQL, as in: delete"
              + " trace where t:name = 'x'");
    }
    if (first.equals("SELECT") && scoped && !from) {
      throw StatementException.syntax(
          position, "PQL keywords are lower case; write select instead of SELECT");
    }
    return from || SQL_QUERIES.contains(first) ? SQL : PQL;
  }

  private static boolean hasFromInSql(String text) {
    WordScanner words = new WordScanner(text, 0, SQL);
    while (words.next()) {
      if (words.isFrom()) {
        return true;
      }
    }
    return false;
  }
}
