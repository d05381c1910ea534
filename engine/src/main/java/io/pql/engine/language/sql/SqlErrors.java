package io.pql.engine.language.sql;

import com.google.common.base.CharMatcher;
import io.pql.engine.EngineException;
import io.pql.engine.Suggestions;
import io.pql.engine.catalog.FileChangedException;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.WordScanner;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Rewords what Calcite throws. */
final class SqlErrors {
  private static final Position START = new Position(1, 1);

  private static final Pattern NOT_FOUND =
      Pattern.compile("(Column|Object|Table) '(.*?)' not found");

  private SqlErrors() {}

  static Position position(@Nullable SqlParserPos place) {
    return place == null
        ? START
        : new Position(Math.max(1, place.getLineNum()), Math.max(1, place.getColumnNum()));
  }

  static StatementException ofSyntax(SqlParseException e, String sql) {
    if (e.getCause() instanceof StackOverflowError) {
      return StatementLimits.tooDeep(START);
    }
    String message =
        String.valueOf(e.getMessage())
            .lines()
            .findFirst()
            .orElse("")
            .replaceFirst(" at line \\d+, column \\d+\\.", "")
            .replaceFirst("^Encountered \"<EOF>\"", "the statement ends too early")
            .replaceFirst("^Encountered", "unexpected");
    WordScanner words = new WordScanner(sql, 0, WordScanner.Quoting.PLAIN);
    while (words.next()) {
      if (words.word().equals(":")) {
        return StatementException.syntax(
            position(e.getPos()),
            message
                + ". A statement with FROM is SQL, where a key goes in double quotes:"
                + " \"concept:name\". PQL has no from, and its keywords are lower case");
      }
    }
    return StatementException.syntax(position(e.getPos()), message);
  }

  /** Our own exceptions pass through Calcite, which may wrap them. */
  private static @Nullable RuntimeException ours(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof EngineException
          || cause instanceof StatementException
          || cause instanceof FileChangedException) {
        return (RuntimeException) cause;
      } else if (cause instanceof VirtualMachineError error) {
        throw error;
      }
    }
    return null;
  }

  static RuntimeException whilePlanning(Throwable failure, SourceCatalog tables, String sql) {
    RuntimeException own = ours(failure);
    if (own != null) {
      return own;
    }
    StatementException reworded =
        failure instanceof CalciteContextException invalid
            ? StatementException.meaning(
                new Position(
                    Math.max(1, invalid.getPosLine()), Math.max(1, invalid.getPosColumn())),
                withNearestName(rootMessage(failure), tables, sql))
            : StatementException.meaning(
                START,
                (failure instanceof Unsupported ? "" : "this SQL cannot be run here: ")
                    + rootMessage(failure));
    reworded.initCause(failure);
    return reworded;
  }

  private static String withNearestName(String message, SourceCatalog tables, String sql) {
    Matcher missing = NOT_FOUND.matcher(message);
    if (!missing.lookingAt() || message.contains("did you mean")) {
      return message;
    }
    List<String> known =
        new ArrayList<>(
            missing.group(1).equals("Column") ? tables.columnNames() : tables.objectNames());
    WordScanner words = new WordScanner(sql, 0, WordScanner.Quoting.PLAIN);
    for (String previous = ""; words.next(); previous = words.word()) {
      if (previous.equalsIgnoreCase("AS") || previous.equalsIgnoreCase("WITH")) {
        known.add(CharMatcher.is('"').trimFrom(words.word()));
      }
    }
    known.removeIf(name -> name.equalsIgnoreCase(missing.group(2)) || name.equals("("));
    // The short names of PQL, such as timestamp, are the ends of keys.
    String key =
        known.stream()
            .filter(name -> name.endsWith(":" + missing.group(2).toLowerCase(Locale.ROOT)))
            .findFirst()
            .orElse(missing.group(2));
    return message + suggestion(key, known);
  }

  /** The end of a message about a name that is none of the known ones. */
  static String suggestion(String name, Collection<String> known) {
    String nearest = Suggestions.nearest(name, known);
    return nearest == null
        ? ""
        : "; the nearest is " + (nearest.matches("\\w+") ? nearest : '"' + nearest + '"');
  }

  static StatementException at(SqlNode node, String message) {
    return StatementException.meaning(position(node.getParserPosition()), message);
  }

  /** Does some work, and gives what is {@link Unsupported} in it the place of a node. */
  static <T> T placing(SqlNode node, Supplier<T> work) {
    try {
      return work.get();
    } catch (Unsupported | ArithmeticException | IllegalArgumentException e) {
      StatementException placed = at(node, rootMessage(e));
      placed.initCause(e);
      throw placed;
    }
  }

  private static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return Objects.toString(root.getMessage(), root.getClass().getSimpleName())
        .lines()
        .findFirst()
        .orElse("");
  }
}
