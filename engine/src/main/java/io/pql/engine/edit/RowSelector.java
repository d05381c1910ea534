package io.pql.engine.edit;

import io.pql.engine.Execution;
import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import java.util.BitSet;

/** Chooses what a delete removes. */
public interface RowSelector {
  /** The scope of the components that go, each with all that is inside it. */
  Scope scope();

  /** Their rows. Called again whenever the logs may have changed. */
  BitSet rows(Dataset data, Execution execution);
}
