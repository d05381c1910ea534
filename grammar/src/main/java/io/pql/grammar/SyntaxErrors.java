package io.pql.grammar;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.Vocabulary;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** Rewords ANTLR's first complaint for the person who wrote the statement, and throws it. */
public abstract class SyntaxErrors extends BaseErrorListener {
  private static final int LONGEST_QUOTE = 40;

  /** A message for a mistake that people often make in this language, if this is one. */
  protected abstract @Nullable String knownMistake(Token found, TokenStream tokens);

  /** What may stand here, in words. */
  protected abstract String expectation(IntervalSet expected, Parser parser);

  @Override
  public final void syntaxError(
      Recognizer<?, ?> recognizer,
      Object offending,
      int line,
      int column,
      String message,
      @Nullable RecognitionException cause) {
    Parser parser = (Parser) recognizer;
    Token found = (Token) offending;
    String explanation = strayCharacter(found.getText());
    if (explanation == null) {
      explanation = knownMistake(found, parser.getTokenStream());
    }
    if (explanation == null) {
      explanation =
          found.getType() == Token.EOF
              ? "the statement ends too early"
              : "unexpected " + quote(found.getText());
      // After a failed look-ahead the parser still stands, and expects, at an earlier token.
      if (found.getTokenIndex() == parser.getCurrentToken().getTokenIndex()) {
        explanation += "; expected " + expectation(parser.getExpectedTokens(), parser);
      }
    }
    throw StatementException.syntax(Position.of(found), explanation);
  }

  private static @Nullable String strayCharacter(String text) {
    return switch (text) {
      case "'", "\"" -> "this string is never closed; end it with " + text;
      case "/*" -> "this comment is never closed; end it with */";
      case "==" -> "there is no == operator; write =";
      case "<>" -> "there is no <> operator; write !=";
      case "‘", "’", "“", "”" -> "typographic quotes do not make a string; write ' or \"";
      default -> null;
    };
  }

  public static String quote(String text) {
    return "'"
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text)
        + "'";
  }

  /** The text of the token {@code distance} places before {@code token}, or an empty string. */
  protected static String before(Token token, int distance, TokenStream tokens) {
    int index = token.getTokenIndex() - distance;
    return index < 0 ? "" : tokens.get(index).getText();
  }

  protected static boolean isKeyword(String word, Vocabulary vocabulary) {
    for (int type = 1; type <= vocabulary.getMaxTokenType(); type++) {
      if (("'" + word + "'").equals(vocabulary.getLiteralName(type))) {
        return true;
      }
    }
    return false;
  }

  /** Lists the expected keywords and symbols, as in {@code 'a', 'b' or 'c'}. */
  protected static String listOf(IntervalSet expected, Vocabulary vocabulary) {
    List<String> words = new ArrayList<>();
    for (int type : expected.toList()) {
      String literal = vocabulary.getLiteralName(type);
      if (literal != null && !literal.equals("';'")) {
        words.add(literal);
      } else if ("NAME".equals(vocabulary.getSymbolicName(type))) {
        words.add("a name");
      } else if ("STRING".equals(vocabulary.getSymbolicName(type))) {
        words.add("a string");
      }
    }
    if (expected.contains(Token.EOF) || words.isEmpty()) {
      words.add("the end of the statement");
    }
    String last = words.remove(words.size() - 1);
    return words.isEmpty() ? last : String.join(", ", words) + " or " + last;
  }
}
