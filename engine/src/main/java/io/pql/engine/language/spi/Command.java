package io.pql.engine.language.spi;

import io.pql.grammar.Scope;
import org.jspecify.annotations.Nullable;

/** A parsed statement, with the text that its errors point into and its language. */
public record Command(String text, QueryLanguage language, ParsedStatement statement) {
  public int parameterCount() {
    return statement.parameterCount();
  }

  /** The scope that it deletes at, or null if it only reads. */
  public @Nullable Scope deletes() {
    return statement instanceof ParsedStatement.Deleting delete ? delete.scope() : null;
  }
}
