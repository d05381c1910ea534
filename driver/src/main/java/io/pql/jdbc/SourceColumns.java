package io.pql.jdbc;

import java.sql.SQLException;
import java.util.List;

/**
 * Tells what the columns of CSV logs became. Get one with {@code
 * connection.unwrap(SourceColumns.class)}.
 */
public interface SourceColumns {
  /**
   * A column that is read.
   *
   * @param file the log, as the table {@code logs} names it
   * @param header the column's, trimmed
   * @param attribute as PQL writes it
   * @param type string, int, float, boolean or date
   */
  record Column(String file, String header, String attribute, String type) {}

  /** Loads every log, and lists the columns in order. A XES log has none. */
  List<Column> sourceColumns() throws SQLException;
}
