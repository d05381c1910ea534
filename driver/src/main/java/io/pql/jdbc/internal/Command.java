package io.pql.jdbc.internal;

import io.pql.grammar.Language;
import io.pql.grammar.Query;
import io.pql.grammar.TreeStatement;
import io.pql.jdbc.sql.SqlQuery;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A statement, parsed as far as that can be done without the logs. */
sealed interface Command {
  String text();

  int parameterCount();

  /** PQL or MATCH. */
  record Tree(String text, TreeStatement statement) implements Command {
    @Override
    public int parameterCount() {
      return statement.parameterCount();
    }
  }

  /** A SQL query. */
  record Sql(String text, SqlQuery query) implements Command {
    @Override
    public int parameterCount() {
      return query.parameterCount();
    }
  }

  static Command parse(@Nullable String text) throws SQLException {
    if (text == null) {
      throw ErrorCode.INVALID_ARGUMENT.exception("the statement is null");
    }
    try {
      Language language = Language.of(text);
      return language == Language.SQL
          ? new Sql(text, SqlQuery.parse(text))
          : new Tree(text, TreeStatement.parse(text, language));
    } catch (RuntimeException | VirtualMachineError e) {
      throw ErrorCode.translate(e, text);
    }
  }

  /** The statement if it is a delete, and otherwise null. */
  default @Nullable Query delete() {
    return this instanceof Tree tree
            && tree.statement() instanceof Query query
            && query.delete() != null
        ? query
        : null;
  }
}
