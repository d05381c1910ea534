package io.pql.grammar.qql;

import io.pql.grammar.SyntaxErrors;
import io.pql.grammar.qql.antlr.QqlLexer;
import java.util.Locale;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** The hints for mistakes in QQL. */
final class QqlSyntaxErrors extends SyntaxErrors {
  @Override
  protected @Nullable String knownMistake(Token found, TokenStream tokens) {
    String text = found.getText();
    String previous = before(found, 1, tokens).toLowerCase(Locale.ROOT);
    if (found.getType() == QqlLexer.FUTURE) {
      return text.startsWith("$")
          ? "there are no named parameters; write ?"
          : text + " is reserved; write a property of that name as @" + text;
    } else if (previous.equals("limit") || previous.equals("offset") || previous.equals("pos")) {
      return previous + " takes a whole number or ?";
    } else if (previous.equals("group") && !text.matches("\\w+")) {
      return "group is a keyword; write the property as @Group";
    } else if (previous.equals("not") && found.getType() == QqlLexer.EQUALITY) {
      return "not goes before the whole test, as in not x " + text + " y";
    }
    return switch (text) {
      case "&&" -> "there is no && operator; write and";
      case "||" -> "there is no || operator; write or";
      case ":" -> "a key with a colon is written current['org:resource'], and an assignment :=";
      case "@" -> "a name or a string must follow @";
      default -> null;
    };
  }

  @Override
  protected String expectation(IntervalSet expected, Parser parser) {
    if (expected.contains(QqlLexer.VAR)) {
      return "a property, a section or }";
    }
    return expected.contains(QqlLexer.NUMBER)
        ? "a value or a property"
        : listOf(expected, parser.getVocabulary());
  }
}
