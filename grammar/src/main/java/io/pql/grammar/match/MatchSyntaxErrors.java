package io.pql.grammar.match;

import io.pql.grammar.SyntaxErrors;
import io.pql.grammar.match.antlr.MatchLexer;
import java.util.Locale;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** The hints for mistakes in MATCH. */
final class MatchSyntaxErrors extends SyntaxErrors {
  @Override
  protected @Nullable String knownMistake(Token found, TokenStream tokens) {
    String text = found.getText();
    String upper = text.toUpperCase(Locale.ROOT);
    String previous = before(found, 1, tokens);
    if (previous.equals("type") && found.getType() == MatchLexer.STRING) {
      return "write TYPE " + text + " or type = " + text;
    }
    if (!upper.equals(text) && isKeyword(upper, MatchLexer.VOCABULARY)) {
      return "the keywords of a pattern are upper case; write " + upper + " instead of " + text;
    }
    if (found.getType() == MatchLexer.ORDER && !previous.equals("IN")) {
      return "write IN ORDER BY, before AS and WHERE";
    }
    return switch (text) {
      case ":" ->
          "a key with a colon goes in backticks, as in `org:resource`; only t: and l: are scopes"
              + " here";
      case "`" -> "this name is never closed; end it with `";
      case "/" ->
          previous.equals("=~")
              ? "this regular expression is never closed; end it with /"
              : "a regular expression can stand only after =~";
      case "&&" -> "there is no && operator; write AND";
      case "||" -> "there is no || operator; write OR";
      default -> null;
    };
  }

  @Override
  protected String expectation(IntervalSet expected, Parser parser) {
    if (expected.contains(MatchLexer.TYPE)) {
      return "a condition, such as TYPE 'x' or resource = 'Ann'";
    }
    if (expected.contains(MatchLexer.REGEX)) {
      return "a column or a value";
    }
    return listOf(expected, parser.getVocabulary());
  }
}
