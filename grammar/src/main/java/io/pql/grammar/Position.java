package io.pql.grammar;

import org.antlr.v4.runtime.Token;

/** A place in a statement. Lines and columns count from 1, columns in code points. */
public record Position(int line, int column) {
  /** The place of the character at {@code offset}. */
  public static Position of(String text, int offset) {
    int lineStart = text.lastIndexOf('\n', offset - 1) + 1;
    int line = 1;
    for (int i = 0; i < lineStart; i++) {
      line += text.charAt(i) == '\n' ? 1 : 0;
    }
    return new Position(line, text.codePointCount(lineStart, offset) + 1);
  }

  public static Position of(Token token) {
    return new Position(token.getLine(), token.getCharPositionInLine() + 1);
  }

  /** What a message starts with to name this place. */
  public String prefix() {
    return "line " + line + ", column " + column + ": ";
  }
}
