package io.pql.engine.language.sql;

import io.pql.engine.language.spi.Embedded;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryLanguage;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.WordScanner;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** SQL over the logs as tables. Telling whether a text is SQL loads nothing of Calcite. */
public final class SqlLanguage implements QueryLanguage {
  private static final Set<String> QUERIES = Set.of("SELECT", "WITH", "VALUES", "EXPLAIN");
  private static final Set<String> WRITES =
      Set.of("INSERT", "UPDATE", "MERGE", "UPSERT", "TRUNCATE", "CREATE", "ALTER", "DROP");

  @Override
  public String name() {
    return "sql";
  }

  @Override
  public boolean claims(String text) {
    WordScanner words = WordScanner.atFirstWord(text);
    String first = words.word();
    Position position = Position.of(text, words.start());
    boolean scoped = false;
    boolean from = words.isFrom();
    for (String last = first; !from && words.next(); last = words.word()) {
      from = words.isFrom();
      // The brackets of an array hold values, and a time among them has colons.
      scoped |= words.isScoped() && !last.equalsIgnoreCase("ARRAY");
      words = Embedded.pastChoice(words, text);
    }
    // 'C:\' is a whole string in SQL, but hides the rest of the text from PQL's rules.
    from = from || (words.endedInQuotes() && !scoped && WordScanner.hasFrom(text));
    String upper = first.toUpperCase(Locale.ROOT);
    if (WRITES.contains(upper) || (from && upper.equals("DELETE"))) {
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
    return from || QUERIES.contains(first) || upper.equals("SHOW") || upper.equals("DESCRIBE");
  }

  @Override
  public ParsedStatement parse(String text, List<QueryLanguage> languages) {
    return SqlQuery.parse(text, languages);
  }

  @Override
  public @Nullable Embedded parseEmbedded(
      String text, int open, Embedded.Place place, List<QueryLanguage> languages) {
    if (place != Embedded.Place.CHOICE) {
      return null;
    }
    int close = Embedded.closing(text, open, WordScanner.Quoting.PLAIN);
    if (close < 0) {
      throw StatementException.syntax(Position.of(text, open), "this parenthesis is never closed");
    }
    String inside = text.substring(open + 1, close);
    return QUERIES.contains(WordScanner.atFirstWord(inside).word()) || WordScanner.hasFrom(inside)
        ? Embedded.parse(this, text, open, close, languages)
        : null;
  }

  /** The JVM's, so that a timestamp copied from a tool's grid finds its row. */
  @Override
  public ZoneId defaultZone() {
    return ZoneId.systemDefault();
  }

  @Override
  public @Nullable Object adapt(@Nullable Object parameter) {
    return parameter;
  }

  @Override
  public boolean typesNeedParameters() {
    return true;
  }

  @Override
  public WordScanner.Quoting quoting() {
    return WordScanner.Quoting.PLAIN;
  }

  @Override
  public List<String> keywords() {
    return List.of(
        "SELECT DISTINCT FROM JOIN LEFT RIGHT FULL CROSS ON USING WHERE GROUP BY HAVING QUALIFY ORDER ASC DESC LIMIT OFFSET WITH RECURSIVE UNION EXCEPT INTERSECT CASE WHEN THEN ELSE END CAST EXISTS BETWEEN LIKE NULL OVER PARTITION FILTER INTERVAL EXTRACT COALESCE AVG MEDIAN LAG LEAD ROW_NUMBER DATE_TRUNC EXPLAIN DESCRIBE SHOW"
            .split(" ", -1));
  }
}
