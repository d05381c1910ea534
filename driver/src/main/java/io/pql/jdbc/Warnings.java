package io.pql.jdbc;

import io.pql.engine.Execution;
import java.sql.SQLWarning;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The warnings of one JDBC object. */
final class Warnings {
  private static final int MOST_KEPT = 1000;

  private final Set<String> messages = new HashSet<>();
  private @Nullable SQLWarning first;
  private @Nullable SQLWarning last;

  synchronized void add(String message) {
    if (messages.size() > MOST_KEPT || !messages.add(message)) {
      return;
    }
    SQLWarning warning =
        new SQLWarning(
            messages.size() > MOST_KEPT ? "further warnings were dropped" : message, "01000");
    if (last == null) {
      first = warning;
    } else {
      last.setNextWarning(warning);
    }
    last = warning;
  }

  /** Takes those that a run has raised since it was last asked. */
  void addAll(Execution execution) {
    for (String message : execution.warnings().toArray(new String[0])) {
      add(message);
      execution.warnings().remove(message);
    }
  }

  synchronized @Nullable SQLWarning chain() {
    return first;
  }

  synchronized void clear() {
    messages.clear();
    first = null;
    last = null;
  }
}
