package io.pql.engine.edit;

import io.pql.engine.Execution;
import io.pql.engine.store.LogSet;
import io.pql.grammar.Scope;
import java.util.BitSet;

/** Chooses what a delete removes. */
public interface RowSelector {
  /** The scope of the components that go, each with all that is inside it. */
  Scope scope();

  /** Their rows, numbered through all logs. Called again whenever the logs may have changed. */
  BitSet rows(LogSet logs, Execution execution);
}
