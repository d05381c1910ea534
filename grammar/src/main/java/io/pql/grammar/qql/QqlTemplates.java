package io.pql.grammar.qql;

import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.qql.QqlExpression.Literal;
import io.pql.grammar.qql.QqlExpression.Part;
import io.pql.grammar.qql.QqlExpression.Template;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiFunction;
import org.antlr.v4.runtime.Token;

/** Reads a double-quoted string: its escapes, its values in braces, and its groups. */
final class QqlTemplates {
  private final String text;
  private final boolean isVerbatim;
  private final int end;
  private final BiFunction<String, Position, QqlExpression> parser;
  private int at;
  private int placed;
  private Position place;

  private QqlTemplates(Token token, BiFunction<String, Position, QqlExpression> parser) {
    this.text = token.getText();
    this.isVerbatim = text.startsWith("@");
    this.at = isVerbatim ? 2 : 1;
    this.end = text.length() - 1;
    this.place = Position.of(token);
    this.parser = parser;
  }

  /** {@code parser} reads an expression that starts at a position. */
  static QqlExpression read(Token token, BiFunction<String, Position, QqlExpression> parser) {
    return new QqlTemplates(token, parser).sequence(0, false);
  }

  private Position position() {
    for (; placed < at; placed = text.offsetByCodePoints(placed, 1)) {
      place =
          text.charAt(placed) == '\n'
              ? new Position(place.line() + 1, 1)
              : new Position(place.line(), place.column() + 1);
    }
    return place;
  }

  /** Reads up to the end of the string or, at a depth above 0, of the group around it. */
  private QqlExpression sequence(int depth, boolean isGroup) {
    Position start = position();
    if (depth > StatementLimits.MAX_DEPTH) {
      throw StatementLimits.tooDeep(start);
    }
    List<Part> parts = new ArrayList<>();
    StringBuilder constant = new StringBuilder();
    while (at < end
        && !(depth > 0 && text.charAt(at) == '>')
        && !(isGroup && text.startsWith("??", at))) {
      char c = text.charAt(at);
      if (isVerbatim && "\"{}<>".indexOf(c) >= 0 && text.charAt(at + 1) == c) {
        constant.append(c);
        at += 2;
      } else if (c == '\\'
          && (!isVerbatim || (depth > 0 && "<>{}?".indexOf(text.charAt(at + 1)) >= 0))) {
        constant.appendCodePoint(escape());
      } else if (c == '{' || c == '<') {
        flush(constant, parts, start);
        at++;
        parts.add(new Part(c == '{' ? hole() : sequence(depth + 1, true), false));
      } else if (c == '}' || c == '>') {
        throw StatementException.syntax(
            position(), "this " + c + " closes nothing; " + escaping(c));
      } else {
        constant.append(text.charAt(at++));
      }
    }
    flush(constant, parts, start);
    if (!isGroup) {
      return parts.size() == 1 && parts.get(0).isConstant()
          ? parts.get(0).value()
          : new Template(start, parts, false, null);
    }
    QqlExpression fallback = null;
    if (text.startsWith("??", at)) {
      at += 2;
      fallback = sequence(depth, false);
    }
    if (at++ >= end) {
      throw StatementException.syntax(start, "this < is never closed; " + escaping('<'));
    }
    return new Template(start, parts, true, fallback);
  }

  private String escaping(char c) {
    return "for the character itself, write " + (isVerbatim ? c : '\\') + c;
  }

  private static void flush(StringBuilder constant, List<Part> parts, Position position) {
    if (!constant.isEmpty()) {
      parts.add(new Part(new Literal(position, constant.toString()), true));
      constant.setLength(0);
    }
  }

  private int escape() {
    Position start = position();
    char c = text.charAt(at + 1);
    at += 2;
    int digits = c == 'u' ? 4 : c == 'U' ? 6 : 0;
    String hex = text.substring(at, Math.min(end, at + digits));
    if (digits > 0
        && hex.length() == digits
        && hex.chars().allMatch(HexFormat::isHexDigit)
        && Character.isValidCodePoint(HexFormat.fromHexDigits(hex))) {
      at += digits;
      return HexFormat.fromHexDigits(hex);
    } else if ("tnr\\\"<>{}?:".indexOf(c) < 0) {
      throw StatementException.syntax(
          start, "\\" + c + " is no escape here; in single quotes a backslash is plain text");
    }
    return c == 't' ? '\t' : c == 'n' ? '\n' : c == 'r' ? '\r' : c;
  }

  /** An expression and perhaps a format, up to the closing brace. */
  private QqlExpression hole() {
    Position start = position();
    StringBuilder source = new StringBuilder();
    boolean inQuotes = false;
    for (int open = 0; at < end; at++) {
      char c = text.charAt(at);
      char next = text.charAt(at + 1);
      if (!inQuotes && (c == '}' || (c == ':' && open == 0 && next != '='))) {
        break;
      } else if ((c == '\\' && (inQuotes ? "\\\"" : "\\\"{}<>?:").indexOf(next) >= 0)
          || (c == '"' && isVerbatim)) {
        // A blank keeps the positions of what follows.
        source
            .append(next)
            .append(
                inQuotes || next == '"' || next == '<' || next == '>' || next == '?' || next == ':'
                    ? ""
                    : " ");
        at++;
      } else {
        inQuotes ^= c == '\'';
        open += inQuotes ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
        source.append(c);
      }
    }
    StringBuilder format = new StringBuilder();
    boolean hasFormat = at < end && text.charAt(at) == ':';
    for (at += hasFormat ? 1 : 0; at < end && text.charAt(at) != '}'; ) {
      format.appendCodePoint(text.charAt(at) == '\\' && !isVerbatim ? escape() : text.charAt(at++));
    }
    if (at++ >= end) {
      throw StatementException.syntax(start, "this { is never closed; " + escaping('{'));
    }
    QqlExpression value = parser.apply(source.toString(), start);
    return hasFormat
        ? new QqlExpression.Binary(
            start, "formattedas", false, value, new Literal(start, format.toString()))
        : value;
  }
}
