package io.pql.jdbc;

import java.sql.SQLException;

/** A result whose rows are JSON, as QQL's are with {@code shape=json}. Ask {@code isWrapperFor}. */
public interface JsonRows {
  /** The current row. */
  String json() throws SQLException;
}
