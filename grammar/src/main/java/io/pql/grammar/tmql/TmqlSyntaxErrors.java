package io.pql.grammar.tmql;

import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.SyntaxErrors;
import io.pql.grammar.tmql.antlr.TmqlLexer;
import java.util.Arrays;
import java.util.Locale;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** The hints for mistakes in TMQL. */
final class TmqlSyntaxErrors extends SyntaxErrors {
  @Override
  protected @Nullable String knownMistake(Token found, TokenStream tokens) {
    String text = found.getText();
    String previous = before(found, 1, tokens);
    if (found.getType() == TmqlLexer.FULL_CTM || (text.equals("(") && previous.equals("\""))) {
      throw StatementException.unsupported(
          Position.of(found),
          "topic map content has no templates, directives, reifiers, variants or named wildcards"
              + " here");
    } else if (found.getType() == TmqlLexer.NAME
        && !TmqlTreeBuilder.isIdentifier(text.toLowerCase(Locale.ROOT))) {
      return "keywords are lower case; write " + text.toLowerCase(Locale.ROOT);
    } else if (previous.equals("/") && text.matches("[a-z]+")) {
      return text + " is a keyword; a key of that name is key-" + text;
    } else if (previous.equals("=") || previous.equals("!")) {
      return previous + " is a step here; to compare, write == or not ( ... == ... )";
    } else if (previous.equals(">>") || previous.equals("<<")) {
      return SyntaxErrors.quote(text)
          + " is no axis; there are "
          + Arrays.toString(TmqlExpression.Axis.values())
              .toLowerCase(Locale.ROOT)
              .replaceAll("[\\[\\]]", "");
    }
    return switch (text) {
      case "!=" -> "there is no != operator; write not ( ... == ... )";
      case "and", "&&" -> "write & for and";
      case "or" -> "write | for or";
      case "}" -> found.getType() == TmqlLexer.STRAY ? "in XML, a brace is written &#x7D;" : null;
      default -> null;
    };
  }

  @Override
  protected String expectation(IntervalSet expected, Parser parser) {
    if (expected.contains(TmqlLexer.XML_END)) {
      return "the end of the XML element";
    } else if (expected.contains(TmqlLexer.NUMBER) || expected.contains(TmqlLexer.VARIABLE)) {
      return expected.size() == 1 ? "a variable" : "a value, a topic or a variable";
    }
    return expected.size() > 8
        ? "a step, an operator, or the end of the expression"
        : listOf(expected, parser.getVocabulary());
  }
}
