package io.pql.jdbc;

import java.util.OptionalDouble;

/**
 * Tells how far a connection has come with loading logs, for a progress bar. Get one with {@code
 * connection.unwrap(LoadMonitor.class)}, and poll it from any thread while a statement runs.
 */
public interface LoadMonitor {
  /** From 0 to 1, or empty while no log is being loaded. */
  OptionalDouble loadProgress();
}
