package io.pql.engine.session;

import io.pql.engine.Execution;
import io.pql.engine.edit.RowSelector;
import io.pql.engine.store.LogSet;
import java.util.function.Function;

/** Where a session's logs are. Safe for any number of threads. */
public interface Storage {
  /**
   * Runs {@code work} on the logs as they are now, and again if one changes before it is loaded.
   */
  <T> T read(Execution execution, Function<LogSet, T> work);

  boolean isReadOnly();

  /** Removes what a selector chooses, and returns how many components at its scope went. */
  long delete(RowSelector selector, Execution execution);
}
