package io.pql.grammar.jpath;

import io.pql.grammar.SyntaxErrors;
import io.pql.grammar.jpath.antlr.JPathLexer;
import java.util.Locale;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** The hints for mistakes in JPath. */
final class JPathSyntaxErrors extends SyntaxErrors {
  @Override
  protected @Nullable String knownMistake(Token found, TokenStream tokens) {
    String text = found.getText();
    String lower = text.toLowerCase(Locale.ROOT);
    if (!lower.equals(text) && isKeyword(lower, JPathLexer.VOCABULARY)) {
      return "keywords are lower case; write " + lower;
    } else if (before(found, 1, tokens).equals("|")) {
      return "a function must follow |, as in | $sort";
    } else if (before(found, 1, tokens).equals(".") && text.matches("[a-z]+")) {
      return text + " is a keyword; write a key of that name in backticks";
    }
    return switch (text) {
      case ".", "[" ->
          "a step cannot follow a pipe; put the pipe in parentheses, as in (x | $sort)[0]";
      case ":=" ->
          "an assignment must be the whole statement; inside one, write let $v := ... in ...";
      case ":" -> "a key with a colon goes in backticks, as in `org:resource`";
      case "`" -> "this name is never closed; end it with `";
      case "/", "!" ->
          "this regular expression is never closed; end it with "
              + text
              + ". For a negation, write not";
      case "&&" -> "there is no && operator; write and";
      case "||" -> "there is no || operator; write or";
      default -> null;
    };
  }

  @Override
  protected String expectation(IntervalSet expected, Parser parser) {
    if (expected.contains(JPathLexer.CURRENT)) {
      return "a value, a property or a function";
    }
    return expected.size() > 8
        ? "an operator, or the end of the expression"
        : listOf(expected, parser.getVocabulary());
  }
}
