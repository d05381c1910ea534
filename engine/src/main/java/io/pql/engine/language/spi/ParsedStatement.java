package io.pql.engine.language.spi;

import io.pql.engine.Execution;
import io.pql.engine.result.Result;
import io.pql.grammar.Scope;
import io.pql.grammar.StatementException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A statement whose syntax is right. Immutable: it may run many times, on several threads at once.
 */
public sealed interface ParsedStatement {
  /** How many question marks it has, those in parts of other languages included. */
  int parameterCount();

  /** A statement that gives rows. */
  non-sealed interface Reading extends ParsedStatement {
    /**
     * Binds the statement to the logs, loading those that it needs, and raises all its warnings. It
     * is called again if a file changes meanwhile. Parameters may be {@link Execution.Unbound} when
     * only the columns are wanted.
     *
     * @throws StatementException for an error of meaning, with its position
     */
    Result plan(Environment environment, Execution execution);

    /**
     * What it asks to have written to a file, or null. The engine never does: planning it fails.
     */
    default @Nullable Saving saving() {
      return null;
    }
  }

  /**
   * A request to write a file.
   *
   * @param file gives its name
   * @param lines gives a text in each row
   */
  record Saving(Reading file, boolean appends, Reading lines) {}

  /** A statement that removes logs, traces or events. */
  non-sealed interface Deleting extends ParsedStatement {
    /** The scope of the components that go, each with all that is inside it. */
    Scope scope();

    /**
     * Their rows in {@link Environment#allLogs}. Called again whenever the logs may have changed.
     */
    BitSet rows(Environment environment, Execution execution);

    /** Whether nothing in its text keeps it from removing everything. */
    boolean isUnbounded();
  }
}
