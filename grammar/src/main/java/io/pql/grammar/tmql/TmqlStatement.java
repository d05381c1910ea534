package io.pql.grammar.tmql;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A whole statement.
 *
 * @param prefixes those that are predefined or declared anywhere in it, with their IRIs
 * @param constructed the identifiers that its topic map content has; null if it has no such content
 */
public record TmqlStatement(
    TmqlExpression query,
    int parameterCount,
    Map<String, String> prefixes,
    @Nullable Set<String> constructed) {
  /** The prefixes that need no declaration. */
  public static final Map<String, String> PREDEFINED =
      Map.of(
          "tm", "http://psi.topicmaps.org/iso13250/model/",
          "xsd", "http://www.w3.org/2001/XMLSchema#",
          "tmql", "http://psi.topicmaps.org/tmql/1.0/",
          "fn", "http://psi.topicmaps.org/tmql/1.0/functions/",
          "dc", "http://purl.org/dc/terms/");

  /** Checks the syntax, or throws a {@link StatementException}. */
  public static TmqlStatement parse(String text) {
    return TmqlTreeBuilder.parse(text);
  }

  /** The offset of the parenthesis that closes one before a query, or -1. */
  public static int closing(String text, int open) {
    return TmqlTreeBuilder.closing(text, open);
  }

  /** Whether a word would be read as an identifier, and not as a keyword. */
  public static boolean isIdentifier(String word) {
    return TmqlTreeBuilder.isIdentifier(word);
  }
}
