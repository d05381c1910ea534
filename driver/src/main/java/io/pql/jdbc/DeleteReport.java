package io.pql.jdbc;

import java.sql.SQLException;
import java.util.Optional;

/** Tells what a statement's update count counts. Get one with {@code statement.unwrap(...)}. */
public interface DeleteReport {
  /** "log", "trace" or "event"; empty unless the statement's current result is an update count. */
  Optional<String> deletedScope() throws SQLException;
}
