package io.pql.engine.language.spi;

import io.pql.engine.Execution;
import io.pql.engine.store.NamedLog;
import java.util.List;

/** A condition that a connection sees its logs through. Immutable. */
public interface LogCondition {
  /** The logs that it keeps, each with only the traces and events that it keeps. */
  List<NamedLog> keep(Environment environment, Execution execution);
}
