package io.pql.jdbc;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;

/**
 * Writes a program's own files without harm to the connection's logs. Get one with {@code
 * connection.unwrap(OutputFiles.class)}.
 */
public interface OutputFiles {
  /** Produces the bytes of a file. */
  interface Content {
    /** Writes to a stream, which it need not close. */
    void writeTo(OutputStream out) throws IOException, SQLException;
  }

  /** Whether a file is one of the connection's logs, under any name. */
  boolean isSourceLog(Path file) throws SQLException;

  /**
   * Writes a file, which appears only once it is whole and keeps the permissions of one that it
   * replaces.
   *
   * @throws SQLException if it is one of the connection's logs, or cannot be written
   */
  void write(Path file, Content content) throws SQLException;
}
