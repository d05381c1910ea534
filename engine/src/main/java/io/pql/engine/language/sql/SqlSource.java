package io.pql.engine.language.sql;

import io.pql.grammar.Position;
import io.pql.grammar.StatementException;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** The text of a statement as the parser gets it, and the way back to what the user wrote. */
final class SqlSource {
  private final EditedText split;
  private final Spellings spellings;
  private final String sql;

  SqlSource(EditedText split) {
    this.split = split;
    this.spellings = new Spellings(split.edited());
    this.sql = spellings.sql().edited();
  }

  String sql() {
    return sql;
  }

  boolean describes() {
    return spellings.describes();
  }

  /** The same fault, at its place in the user's text. */
  StatementException relocated(StatementException fault) {
    int offset =
        spellings
            .sql()
            .originOf(offsetOf(fault.position().line(), fault.position().column()), false);
    Position place = Position.of(split.original(), split.originOf(offset, false));
    String message = String.valueOf(fault.getMessage());
    StatementException moved =
        switch (fault.reason()) {
          case SYNTAX -> StatementException.syntax(place, message);
          case MEANING -> StatementException.meaning(place, message);
          case UNSUPPORTED -> StatementException.unsupported(place, message);
          case LIMIT -> StatementException.limit(place, message);
        };
    moved.initCause(fault.getCause());
    return moved;
  }

  /** The text of a node, on one line; null if it has no place. */
  @Nullable String textOf(SqlParserPos place) {
    EditedText edits = spellings.sql();
    int from = edits.originOf(offsetOf(place.getLineNum(), place.getColumnNum()), false);
    int to = edits.originOf(offsetOf(place.getEndLineNum(), place.getEndColumnNum() + 1), true);
    return place.getLineNum() < 1 || from >= to
        ? null
        : edits
            .original()
            .substring(from, to)
            .replaceAll("\\s+", " ")
            .replaceFirst("(?i)^(SELECT|,) ?", "");
  }

  /** The parser counts chars, and ends a line at either of the two characters or at both. */
  private int offsetOf(int line, int column) {
    int at = 0;
    for (int current = 1; current < line && at < sql.length(); at++) {
      current +=
          sql.charAt(at) == '\n' || (sql.charAt(at) == '\r' && !sql.startsWith("\n", at + 1))
              ? 1
              : 0;
    }
    return Math.max(0, Math.min(at + column - 1, sql.length()));
  }
}
