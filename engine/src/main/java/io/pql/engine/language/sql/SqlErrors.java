package io.pql.engine.language.sql;

import io.pql.engine.EngineException;
import io.pql.engine.catalog.FileChangedException;
import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import io.pql.grammar.StatementLimits;
import io.pql.grammar.WordScanner;
import java.util.Objects;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Rewords what Calcite throws. */
final class SqlErrors {
  private static final Position START = new Position(1, 1);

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

  static RuntimeException whilePlanning(Throwable failure) {
    RuntimeException own = ours(failure);
    if (own != null) {
      return own;
    }
    StatementException reworded =
        failure instanceof CalciteContextException invalid
            ? StatementException.meaning(
                new Position(
                    Math.max(1, invalid.getPosLine()), Math.max(1, invalid.getPosColumn())),
                rootMessage(failure)
                    .replaceFirst(
                        "^(Cannot apply '-' to arguments of type '<(TIMESTAMP|DATE)).*",
                        "for the time between two timestamps, write TIMESTAMPDIFF(SECOND, earlier,"
                            + " later)"))
            : StatementException.meaning(
                START,
                failure instanceof RelOptPlanner.CannotPlanException
                    ? "this SQL uses a function or form that is not supported, such as"
                        + " PERCENTILE_CONT"
                    : "this SQL cannot be run here: "
                        + rootMessage(failure)
                            .replaceFirst(
                                "^Unable to implement .*",
                                "one of its functions is not supported"));
    reworded.initCause(failure);
    return reworded;
  }

  static RuntimeException whileRunning(Throwable failure) {
    RuntimeException own = ours(failure);
    return own != null
        ? own
        : new EngineException(
            EngineException.Kind.BAD_VALUE,
            "a value could not be computed: " + rootMessage(failure),
            failure);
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
