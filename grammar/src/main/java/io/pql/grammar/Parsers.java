package io.pql.grammar;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.tree.ErrorNode;
import org.antlr.v4.runtime.tree.ParseTreeListener;
import org.antlr.v4.runtime.tree.TerminalNode;

/** Sets up an ANTLR parser that stops at the first error and stays within the limits. */
public final class Parsers {
  /** Roughly how many rules a parser enters for each parenthesis or brace. */
  private static final int RULES_PER_LEVEL = 3;

  private Parsers() {}

  public static CharStream characters(String text) {
    StatementLimits.checkLength(text);
    return CharStreams.fromString(text);
  }

  /**
   * Reads all tokens, and refuses nesting that would overflow the parser's stack.
   *
   * @param hasLists whether square brackets hold lists, which nest, rather than quote a name
   */
  public static TokenStream tokens(Lexer lexer, boolean hasLists) {
    lexer.removeErrorListeners();
    List<Token> tokens = new ArrayList<>();
    // Each `not` recurses like a parenthesis, until the `and`, `or` or comma that ends its operand.
    int[] depthAtOpening = new int[StatementLimits.MAX_DEPTH + 2];
    int open = 0;
    int depth = 0;
    for (Token token = lexer.nextToken(); ; token = lexer.nextToken()) {
      tokens.add(token);
      String text = token.getText();
      switch (text) {
        case "(" -> depthAtOpening[++open] = ++depth;
        case ")" -> depth = open == 0 ? 0 : depthAtOpening[open--] - 1;
        case "]" -> depth = Math.max(depthAtOpening[open], depth - 1);
        case "not", "NOT", "[" -> depth++;
        case "and", "or", "AND", "OR", "MATCH" -> depth = depthAtOpening[open];
        case "," -> depth = hasLists ? depth : depthAtOpening[open];
        default -> {}
      }
      if (depth > StatementLimits.MAX_DEPTH) {
        throw StatementLimits.tooDeep(Position.of(token));
      }
      if (tokens.size() > StatementLimits.MAX_TOKENS) {
        throw StatementException.limit(
            Position.of(token),
            "the statement has too many words and symbols; the limit is "
                + StatementLimits.MAX_TOKENS);
      }
      // An unclosed comment or bracket makes the lexer look to the end of the text: do so once.
      boolean unclosed = text.equals("/*") || (text.equals("[") && !hasLists);
      if (token.getType() == Token.EOF || unclosed) {
        return new CommonTokenStream(new ListTokenSource(tokens));
      }
    }
  }

  /** For a grammar that also nests without parentheses. */
  public static void limitDepth(Parser parser) {
    parser.addParseListener(
        new ParseTreeListener() {
          private int depth;

          @Override
          public void enterEveryRule(ParserRuleContext rule) {
            if (++depth > RULES_PER_LEVEL * StatementLimits.MAX_DEPTH) {
              throw StatementLimits.tooDeep(Position.of(parser.getCurrentToken()));
            }
          }

          @Override
          public void exitEveryRule(ParserRuleContext rule) {
            depth--;
          }

          @Override
          public void visitTerminal(TerminalNode node) {}

          @Override
          public void visitErrorNode(ErrorNode node) {}
        });
  }

  public static void configure(Parser parser, SyntaxErrors errors) {
    parser.removeErrorListeners();
    parser.addErrorListener(errors);
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
  }
}
