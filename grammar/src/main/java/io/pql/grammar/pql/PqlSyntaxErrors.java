package io.pql.grammar.pql;

import io.pql.grammar.SyntaxErrors;
import io.pql.grammar.pql.antlr.PqlLexer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** The hints for mistakes in PQL. */
final class PqlSyntaxErrors extends SyntaxErrors {
  private static final Set<String> CLAUSES =
      Set.of("select", "delete", "where", "group", "order", "limit", "offset");
  private static final Set<String> AWAITS_OPERAND =
      Set.of(
          "select", "where", "by", ",", "and", "or", "not", "(", "=", "!=", "<", "<=", ">", ">=",
          "+", "-", "/", "like", "matches");

  @Override
  protected @Nullable String knownMistake(Token found, TokenStream tokens) {
    String text = found.getText();
    String previous = before(found, 1, tokens);
    for (String word : List.of(text, previous)) {
      String lower = word.toLowerCase(Locale.ROOT);
      if (!lower.equals(word) && isKeyword(lower, PqlLexer.VOCABULARY)) {
        return "PQL keywords are lower case; write " + lower + " instead of " + word;
      }
    }
    if (CLAUSES.contains(text)
        && !AWAITS_OPERAND.contains(previous)
        && !previous.endsWith(":")
        && isBalanced(found, tokens)) {
      return text.equals("select") || text.equals("delete")
          ? "a statement has one select or one delete, and it comes first"
          : "'"
              + text
              + "' is out of place; the clauses go in the order select, where, group by, order by,"
              + " limit, offset";
    }
    if (previous.equals(";")) {
      return "only one statement can be run at a time";
    }
    if (previous.equals("-") && AWAITS_OPERAND.contains(before(found, 2, tokens))) {
      return "only a number can have a sign; write -1 * ...";
    }
    if (previous.equals("not") && (text.equals("like") || text.equals("matches"))) {
      return "'not' goes before the whole test; write not x " + text + " y";
    }
    if (previous.equals("distinct")) {
      return "PQL has no distinct; use group by";
    }
    return switch (text) {
      case "[" -> "this bracket is never closed; end it with ]";
      case "&&" -> "there is no && operator; write and";
      case "||" -> "there is no || operator; write or, or + to join strings";
      case "match" -> "the keywords of a pattern are upper case; write MATCH";
      case "between" -> "PQL has no between; write x >= low and x <= high";
      case "having" ->
          "PQL has no having; filter the groups with SQL: SELECT * FROM (...) q WHERE ...";
      default -> null;
    };
  }

  private static boolean isBalanced(Token found, TokenStream tokens) {
    int open = 0;
    for (int i = 0; i < found.getTokenIndex(); i++) {
      int type = tokens.get(i).getType();
      open += type == PqlLexer.OPEN ? 1 : type == PqlLexer.CLOSE ? -1 : 0;
    }
    return open == 0;
  }

  @Override
  protected String expectation(IntervalSet expected, Parser parser) {
    if (expected.contains(PqlLexer.BRACKETED)) {
      return "an attribute, a value or a function";
    }
    if (expected.contains(PqlLexer.NUMBER)) {
      return "a scope and a count, as in t:10";
    }
    if (expected.contains(PqlLexer.CLOSE)) {
      return "')'";
    }
    return listOf(expected, parser.getVocabulary());
  }
}
