package io.pql.jdbc;

import io.pql.engine.EngineException;
import io.pql.grammar.StatementException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import org.jspecify.annotations.Nullable;

/** Every error that the driver reports, with its SQLState. */
enum ErrorCode {
  UNSET_PARAMETER("07001"),
  NOT_AN_UPDATE("07003"),
  NOT_A_QUERY("07005"),
  NO_SUCH_INDEX("07009"),
  CANNOT_CONNECT("08001"),
  CONNECTION_CLOSED("08003"),
  BAD_LOG("22000"),
  OUT_OF_RANGE("22003"),
  BAD_CONVERSION("22018"),
  INVALID_ARGUMENT("22023"),
  NO_CURRENT_ROW("24000"),
  NO_TRANSACTION("25000"),
  READ_ONLY("25006"),
  NO_SUCH_SCHEMA("3F000"),
  FILE_CHANGED("40001"),
  MEANING("42000"),
  SYNTAX("42601"),
  NO_SUCH_COLUMN("42703"),
  LIMIT("54000"),
  CANCELLED("57014"),
  IO("58030"),
  WRONG_STATE("HY010"),
  INTERNAL("XX000");

  private final String state;

  ErrorCode(String state) {
    this.state = state;
  }

  SQLException exception(String message) {
    return exception(message, null);
  }

  /** An exception of the class that JDBC assigns to this state. */
  SQLException exception(String message, @Nullable Throwable cause) {
    return switch (state.substring(0, 2)) {
      case "08" -> new SQLNonTransientConnectionException(message, state, cause);
      case "22" -> new SQLDataException(message, state, cause);
      case "40" -> new SQLTransactionRollbackException(message, state, cause);
      case "42" -> new SQLSyntaxErrorException(message, state, cause);
      default -> new SQLException(message, state, cause);
    };
  }

  static SQLFeatureNotSupportedException unsupported(String feature) {
    return new SQLFeatureNotSupportedException(
        Product.NAME + " does not support " + feature, "0A000");
  }

  /** What the caller is told of anything thrown below the driver while it ran {@code statement}. */
  static SQLException translate(Throwable failure, String statement) {
    if (failure instanceof StatementException bad) {
      String message = bad.describe(statement);
      return switch (bad.reason()) {
        case SYNTAX -> SYNTAX.exception(message, bad);
        case MEANING -> MEANING.exception(message, bad);
        case LIMIT -> LIMIT.exception(message, bad);
        case UNSUPPORTED -> new SQLFeatureNotSupportedException(message, "0A000", bad);
      };
    } else if (failure instanceof EngineException engine) {
      String message = String.valueOf(engine.getMessage());
      return switch (engine.kind()) {
        case BAD_LOG -> BAD_LOG.exception(message, engine);
        case BAD_VALUE -> BAD_CONVERSION.exception(message, engine);
        case LIMIT -> LIMIT.exception(message, engine);
        case IO -> IO.exception(message, engine);
        case CONFLICT -> FILE_CHANGED.exception(message, engine);
        case READ_ONLY -> READ_ONLY.exception(message, engine);
        case UNSAFE_DELETE -> MEANING.exception(message, engine);
        case BAD_ARGUMENT -> INVALID_ARGUMENT.exception(message, engine);
        case OUT_OF_RANGE -> OUT_OF_RANGE.exception(message, engine);
        case CANCELLED -> CANCELLED.exception(message, engine);
        case TIMED_OUT -> new SQLTimeoutException(message, CANCELLED.state, engine);
      };
    } else if (failure instanceof StackOverflowError) {
      return LIMIT.exception(
          "the statement is nested too deeply for this thread's stack; simplify it", failure);
    } else if (failure instanceof OutOfMemoryError) {
      return LIMIT.exception(
          "the statement needs more memory than the Java heap has; narrow it, or raise -Xmx",
          failure);
    } else if (failure instanceof InternalError) {
      return IO.exception(
          "a cache file was cut short while it was in use; run the statement again", failure);
    }
    return INTERNAL.exception("internal error in " + Product.NAME + ": " + failure, failure);
  }
}
