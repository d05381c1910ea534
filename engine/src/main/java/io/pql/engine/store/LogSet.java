package io.pql.engine.store;

import java.util.List;

/** The logs that one statement sees. They never change, and are loaded when first asked for. */
public interface LogSet {
  /** Every log, in order. Loads none, so one that turns out to be unreadable is among them. */
  List<LogName> names();

  /**
   * Loads every log, in order.
   *
   * @param lenient whether one that cannot be read is left out with a warning, instead of failing
   */
  List<NamedLog> loadAll(boolean lenient);

  /** Loads one of the {@link #names}; the list is empty if that is left out as unreadable. */
  List<NamedLog> load(LogName name, boolean lenient);
}
