package io.pql.engine.language.sql;

import com.google.common.base.CharMatcher;
import io.pql.engine.language.sql.function.Unit;
import io.pql.grammar.WordScanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Respells what PostgreSQL and DuckDB accept and Calcite's parser does not. Where no form of its
 * own has the meaning, a call of a function whose name starts with $ carries it to {@link
 * Lowering}.
 */
final class Spellings {
  private record Word(String text, int start, int end) {}

  private static final Set<String> TAKE_A_UNIT =
      Set.of(
          "DATE_TRUNC",
          "DATETRUNC",
          "DATE_PART",
          "DATEPART",
          "DATEDIFF",
          "DATE_DIFF",
          "DATEADD",
          "TIMESTAMPADD",
          "TIMESTAMPDIFF");
  private static final Set<String> RESERVED_FUNCTIONS =
      Set.of(
          "IF",
          "MODE",
          "FIRST",
          "LAST",
          "PERCENTILE_CONT",
          "PERCENTILE_DISC",
          "CORR",
          "CONTAINS",
          "MD5");
  private static final Set<String> QUALIFIERS =
      Set.of("YEAR", "QUARTER", "MONTH", "WEEK", "DAY", "HOUR", "MINUTE", "SECOND");
  private static final Set<String> AFTER_FROM =
      Set.of(
          "",
          ")",
          "WHERE",
          "GROUP",
          "HAVING",
          "WINDOW",
          "QUALIFY",
          "ORDER",
          "LIMIT",
          "OFFSET",
          "FETCH",
          "UNION",
          "INTERSECT",
          "EXCEPT",
          "MINUS");
  private static final Set<String> AFTER_TABLE =
      Set.of(
          ",", "ON", "USING", "JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "NATURAL", "WITH");

  /** A parenthesis here holds a query or a window, whose ORDER BY is its own. */
  private static final Set<String> NOT_CALLS =
      Set.of("OVER", "GROUP", "AS", "STRING_AGG", "ARRAY_AGG");

  private final EditedText sql;
  private final List<Word> words = new ArrayList<>();

  /**
   * For each word, the innermost parenthesis that is open before it; and for each of those, its
   * end.
   */
  private final int[] parent;

  private final int[] close;
  private boolean describes;

  Spellings(String text) {
    sql = new EditedText(text);
    WordScanner scanner = new WordScanner(text, 0, WordScanner.Quoting.PLAIN);
    while (scanner.next()) {
      words.add(new Word(scanner.word().toUpperCase(Locale.ROOT), scanner.start(), scanner.end()));
    }
    parent = new int[words.size()];
    close = new int[words.size()];
    Arrays.fill(close, words.size() - 1);
    for (int i = 0, open = -1; i < words.size(); i++) {
      parent[i] = open;
      if (is(i, "(")) {
        open = i;
      } else if (is(i, ")") && open >= 0) {
        close[open] = i;
        open = parent[open];
      }
    }
    respellCommand();
    for (int i = 0; i < words.size(); i++) {
      respellValue(i);
      respellCall(i);
      respellClause(i);
    }
  }

  EditedText sql() {
    return sql;
  }

  /** Whether the statement asks for the columns of {@link #sql} and not for its rows. */
  boolean describes() {
    return describes;
  }

  private String word(int i) {
    return i >= 0 && i < words.size() ? words.get(i).text : "";
  }

  private boolean is(int first, String... expected) {
    for (int k = 0; k < expected.length; k++) {
      if (!word(first + k).equals(expected[k])) {
        return false;
      }
    }
    return true;
  }

  private void replace(int first, int last, String replacement) {
    sql.replace(words.get(first).start, words.get(last).end, replacement);
  }

  private void append(int word, String text) {
    sql.insert(words.get(word).end, text);
  }

  private void respellCommand() {
    String tables =
        "SELECT table_name AS name FROM information_schema.tables WHERE UPPER(table_schema) = ";
    if (is(0, "SHOW", "TABLES", "")) {
      replace(0, 1, tables + "UPPER(CURRENT_SCHEMA())");
    } else if (is(0, "SHOW", "TABLES") && (is(2, "FROM") || is(2, "IN")) && words.size() == 4) {
      replace(0, 3, tables + "'" + CharMatcher.is('"').trimFrom(word(3)).replace("'", "''") + "'");
    } else if (is(0, "SHOW", "SCHEMAS", "")) {
      replace(0, 1, "SELECT schema_name FROM information_schema.schemata");
    } else if (is(0, "DESCRIBE") || is(0, "SHOW", "COLUMNS", "FROM")) {
      describes = true;
      boolean isQuery = is(1, "SELECT") || is(1, "WITH") || is(1, "VALUES");
      replace(0, is(0, "SHOW") ? 2 : is(1, "TABLE") ? 1 : 0, isQuery ? "" : "SELECT * FROM");
    }
  }

  private void respellValue(int i) {
    boolean isBeforeText = word(i + 1).startsWith("'");
    if (is(i, "INTERVAL")
        && isBeforeText
        && !QUALIFIERS.contains(CharMatcher.is('S').trimTrailingFrom(word(i + 2)))) {
      append(i + 1, " " + Constants.UNITS_IN_TEXT);
    } else if (is(i, ":", ":") && i + 2 < words.size()) {
      // Calcite's own :: would cast all of a + b. A subscript binds as tightly as it should.
      replace(i, i + 1, "[\"$cast\"(CAST(NULL AS ");
      append(endOfType(i + 2), "))]");
    } else if (is(i, "INTERVAL") && (is(i - 1, ":") || is(i - 1, "AS", "INTERVAL", ")"))) {
      replace(i, i, "\"interval\"");
    } else if (is(i, "TIMESTAMPTZ") && isBeforeText) {
      replace(i, i, "TIMESTAMP WITH TIME ZONE");
    } else if (is(i, "AT", "TIME", "ZONE") && i + 3 < words.size()) {
      // A division binds as it should.
      replace(i, i + 2, "/ \"$zone\"(");
      int last = is(i + 4, ".") ? Math.min(i + 5, words.size() - 1) : i + 3;
      append(is(last, "(") ? close[last] : last, ")");
    }
  }

  private int endOfType(int first) {
    int last = is(first + 1, "PRECISION") || is(first + 1, "VARYING") ? first + 1 : first;
    last = is(last + 1, "(") ? close[last + 1] : last;
    return is(last + 1, "WITH", "TIME", "ZONE") || is(last + 1, "WITHOUT", "TIME", "ZONE")
        ? last + 3
        : last;
  }

  private void respellCall(int i) {
    boolean isCall = is(i + 1, "(") && !is(i - 1, "FN") && !is(i - 1, ")") && !is(i - 1, "FETCH");
    if (isCall && (TAKE_A_UNIT.contains(word(i)) || RESERVED_FUNCTIONS.contains(word(i)))) {
      replace(i, i, '"' + word(i) + '"');
      if (TAKE_A_UNIT.contains(word(i)) && is(i + 3, ",") && Unit.find(word(i + 2)) != null) {
        replace(i + 2, i + 2, "'" + word(i + 2) + "'");
      }
    } else if (is(i, "GENERATE_SERIES", "(") && isTable(i)) {
      replace(i, i, "UNNEST(\"$series\"");
      String next = word(close[i + 1] + 1);
      append(
          close[i + 1],
          !next.equals("WITH") && (AFTER_FROM.contains(next) || AFTER_TABLE.contains(next))
              ? ") AS generate_series"
              : ")");
    } else if (is(i, "IGNORE", "NULLS", ")") || is(i, "RESPECT", "NULLS", ")")) {
      replace(i, i + 2, ") " + word(i) + " NULLS");
    } else if (is(i, "ORDER", "BY") && isInArguments(i)) {
      replace(i, i, ") WITHIN GROUP (ORDER");
    }
  }

  private boolean isInArguments(int i) {
    int open = parent[i];
    return open > 0
        && open + 1 < i
        && !NOT_CALLS.contains(word(open - 1))
        && AggregateLowering.isAggregate(word(open - 1));
  }

  private boolean isTable(int i) {
    int at = i - 1;
    while (is(i - 1, ",")
        && at > parent[i]
        && (parent[at] != parent[i] || !Set.of("FROM", "SELECT", "BY").contains(word(at)))) {
      at--;
    }
    return is(at, "FROM") || is(at, "JOIN") || is(at, "LATERAL");
  }

  private void respellClause(int i) {
    if (is(i, "AS", "MATERIALIZED", "(") || is(i, "AS", "NOT", "MATERIALIZED", "(")) {
      replace(i + 1, is(i + 1, "NOT") ? i + 2 : i + 1, "");
    } else if (is(i, "SELECT", "DISTINCT", "ON", "(")) {
      replace(i + 1, i + 2, "\"$distinct_on\"");
      append(close[i + 3], ",");
    } else if ((is(i - 1, "SELECT", "TOP") || is(i - 2, "SELECT", "DISTINCT", "TOP"))
        && (is(i + 1, "(") || word(i + 1).matches("\\d+|\\?"))) {
      replace(i, i, "\"$top\"(");
      append(is(i + 1, "(") ? close[i + 1] : i + 1, "),");
    } else if (is(i, "GROUP", "BY", "ALL") && AFTER_FROM.contains(word(i + 3))) {
      replace(i + 2, i + 2, "\"$all\"()");
    } else if (is(i, "WITH", "TIES") && word(i - 1).startsWith("ROW")) {
      int at = i;
      for (int k = i; k > parent[i] && !(parent[k] == parent[i] && is(k, "BY")); k--) {
        at = parent[k] == parent[i] && (is(k, "FETCH") || is(k, "OFFSET")) ? k : at;
      }
      sql.insert(words.get(at).start, ", \"$ties\"() ");
      replace(i, i + 1, "ONLY");
    }
  }
}
