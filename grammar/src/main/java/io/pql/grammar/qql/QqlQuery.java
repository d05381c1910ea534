package io.pql.grammar.qql;

import org.jspecify.annotations.Nullable;

/**
 * A whole statement.
 *
 * @param model null for the connection's
 */
public record QqlQuery(
    QqlExpression.@Nullable Name model,
    QqlExpression.Name metaclass,
    QqlBlock block,
    int parameterCount) {
  /** Checks the syntax, or throws a {@link StatementException}. */
  public static QqlQuery parse(String text) {
    return QqlTreeBuilder.parse(text);
  }
}
