package io.pql.engine.expr;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.grammar.Operator;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;

/**
 * Compiles {@code like} patterns and regular expressions for RE2/J, which matches in linear time.
 */
public final class Patterns {
  /**
   * RE2/J copies what a count repeats and has no bound of its own: (a{1000}){1000} is a million.
   */
  private static final int LARGEST_PROGRAM = 50_000;

  private Patterns() {}

  /** A pattern whose {@code find} answers the operator. */
  public static Pattern compile(Operator operator, String text) {
    String regex = operator == Operator.LIKE ? likeToRegex(text) : withoutCollation(text);
    if (regex.contains("(?") && CaseFolding.HANGS.matcher(regex).find()) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          Oddities.quote(text)
              + " ignores case over characters from U+1C80 on, which is not supported; use lower()"
              + " instead of (?i)");
    }
    if (programSize(regex) > LARGEST_PROGRAM) {
      throw new EngineException(
          EngineException.Kind.LIMIT,
          "the pattern "
              + Oddities.quote(text)
              + " is too large or too deeply nested; the limit is "
              + LARGEST_PROGRAM
              + " characters with its repeats written out");
    }
    try {
      return Pattern.compile(regex, Pattern.DOTALL);
    } catch (PatternSyntaxException e) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          Oddities.quote(text) + " is not a valid regular expression: " + e.getDescription(),
          e);
    }
  }

  /** Fails at {@code position} if a pattern that the statement itself gives is not valid. */
  public static void check(Operator operator, String text, Position position) {
    try {
      compile(operator, text);
    } catch (EngineException e) {
      String message = String.valueOf(e.getMessage());
      throw e.kind() == EngineException.Kind.LIMIT
          ? StatementException.limit(position, message)
          : StatementException.meaning(position, message);
    }
  }

  /** In a class of its own, so that only a statement that sets a flag compiles this. */
  private static final class CaseFolding {
    /** RE2/J 1.8 never finishes folding U+1C80 to U+1C88, alone or inside a range. */
    static final Pattern HANGS =
        Pattern.compile(
            "\\(\\?[msU]*i.*([\\x{1C80}-\\x{1C88}]|(?i:\\\\x\\{0*1C8)|-[\\x{1C80}-\\x{10FFFF}].*]|-\\\\x\\{0*[1-9a-fA-F][0-9a-fA-F]{3})",
            Pattern.DOTALL);
  }

  /** POSIX's [=a=] and [.a.], which RE2 lacks. Without a collation, each is just its character. */
  private static String withoutCollation(String regex) {
    return regex.contains("[=") || regex.contains("[.")
        ? regex.replaceAll("(\\[[^\\]]{0,200}?)\\[([=.])(\\p{Alnum}|[^\\p{ASCII}])\\2]", "$1$3")
        : regex;
  }

  private static String likeToRegex(String like) {
    StringBuilder regex = new StringBuilder("^");
    int at = 0;
    while (at < like.length()) {
      char c = like.charAt(at++);
      if (c == '%' || c == '_') {
        regex.append(c == '%' ? ".*" : ".");
      } else {
        regex.append(
            Pattern.quote(String.valueOf(c == '\\' && at < like.length() ? like.charAt(at++) : c)));
      }
    }
    return regex.append('$').toString();
  }

  /** An estimate that errs on the high side, and stops once it is over the limit. */
  private static long programSize(String regex) {
    long[] outer = new long[StatementLimits.MAX_DEPTH];
    int depth = 0;
    long size = 0;
    long last = 0;
    for (int at = 0; at < regex.length() && size <= LARGEST_PROGRAM; at++) {
      char c = regex.charAt(at);
      int count = c == '{' ? repeatCount(regex, at) : 0;
      if (c == '(' && depth == outer.length) {
        return Long.MAX_VALUE;
      } else if (c == '(') {
        outer[depth++] = size;
      } else if (c == ')' && depth > 0) {
        last = size - outer[--depth];
      } else if (count > 0) {
        size += last * (count - 1);
        last *= count;
        at = regex.indexOf('}', at);
      } else {
        at = c == '[' ? endOfClass(regex, at) : c == '\\' ? at + 1 : at;
        size++;
        last = c == '?' || c == '*' || c == '+' ? last : 1;
      }
    }
    return size;
  }

  /** The larger number of a {n} or {n,m} that starts at {@code open}, or 0 if there is none. */
  private static int repeatCount(String regex, int open) {
    int largest = 1;
    int number = 0;
    for (int at = open + 1; at < regex.length() && at < open + 12; at++) {
      char c = regex.charAt(at);
      if (c == '}') {
        return largest;
      } else if (c != ',' && (c < '0' || c > '9')) {
        break;
      }
      number = c == ',' ? 0 : Math.min(number * 10 + c - '0', LARGEST_PROGRAM);
      largest = Math.max(largest, number);
    }
    return 0;
  }

  private static int endOfClass(String regex, int open) {
    int at = open + (regex.startsWith("^", open + 1) ? 2 : 1);
    do {
      int named = regex.startsWith("[:", at) ? regex.indexOf(":]", at) : -1;
      at = named > 0 ? named + 2 : regex.startsWith("\\", at) ? at + 2 : at + 1;
    } while (at < regex.length() && regex.charAt(at) != ']');
    return at;
  }
}
