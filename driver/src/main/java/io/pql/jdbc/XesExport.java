package io.pql.jdbc;

import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * Writes a result as XES: that of PQL as it is, that of MATCH as its whole traces, and that of SQL
 * as the components whose ids it has. Get one with {@code resultSet.unwrap(XesExport.class)}.
 *
 * <p>Each call streams the whole result from the logs as they were when the query ran, wherever the
 * cursor stands and whatever the statement's maximum of rows. The result set must be open.
 */
public interface XesExport {
  /** How many logs the result has. */
  int logCount() throws SQLException;

  /**
   * Writes the result's only log as an XES document in UTF-8, and leaves the stream open.
   *
   * @throws SQLException if the result does not have exactly one log; nothing is then written
   */
  void writeTo(OutputStream out) throws SQLException;

  /**
   * Writes files, each of which appears only once it is whole. An existing directory gets one file
   * for each log, and a name ending in {@code .zip} one entry for each. Any other name gets the
   * only log, gzipped if it ends in {@code .gz} or {@code .xez}.
   *
   * @return the files that were written
   * @throws SQLException if one of them is a log of the connection's source; nothing is then
   *     written
   */
  List<Path> writeTo(Path target) throws SQLException;

  /**
   * What an export has written.
   *
   * @param logs how many logs
   * @param traces how many traces in all
   * @param events how many events in all
   */
  record Totals(long logs, long traces, long events) {}

  /** What this object has written so far; empty if it does not count. */
  default Optional<Totals> written() {
    return Optional.empty();
  }
}
