package io.pql.cli;

import io.pql.jdbc.SourceColumns;
import java.io.IOException;
import java.io.Writer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** What is in a source: its logs, their attributes and their commonest variants. */
final class Summary {
  private static final int VARIANTS_SHOWN = 5;

  private static final String LOGS =
      """
      SELECT l.file_name AS "file", l.trace_count AS "traces", l.event_count AS "events",
             MIN(t.start_time) AS "first event", MAX(t.end_time) AS "last event"
      FROM logs l LEFT JOIN traces t ON t.log_id = l.log_id
      GROUP BY l.log_id, l.file_name, l.trace_count, l.event_count ORDER BY l.log_id
      """;

  private static final String VARIANTS =
      """
      SELECT l.file_name AS "file", v.trace_count AS "traces",
             CASE WHEN CHAR_LENGTH(v.activities) <= 160 THEN v.activities
                  ELSE SUBSTRING(v.activities FROM 1 FOR 157) || '...' END AS "activities"
      FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY log_id ORDER BY trace_count DESC, variant_id) AS place
            FROM variants) v
      JOIN logs l ON l.log_id = v.log_id
      WHERE v.place <= ? ORDER BY v.log_id, v.place
      """;

  private static final String PAIRS =
      "SELECT COUNT(*) FROM activity_instances WHERE start_event_id <> end_event_id";

  private Summary() {}

  /** {@code everything} has the columns of {@code select *}. */
  static void print(Connection connection, ResultSetMetaData everything, Writer out)
      throws SQLException, IOException {
    try (PreparedStatement logs = connection.prepareStatement(LOGS);
        PreparedStatement variants = connection.prepareStatement(VARIANTS)) {
      out.write("Logs\n\n");
      TableFormat.write(logs.executeQuery(), out);
      printColumns(connection.unwrap(SourceColumns.class).sourceColumns(), out);
      out.write("\nAttributes\n\n");
      for (int i = 1; i <= everything.getColumnCount(); i++) {
        String label = everything.getColumnLabel(i);
        if (label.contains(":")) {
          out.write(
              String.format(
                  "%-9s  %s\n", everything.getColumnTypeName(i), Text.forTerminal(label, false)));
        }
      }
      out.write("\nTop variants\n\n");
      variants.setInt(1, VARIANTS_SHOWN);
      TableFormat.write(variants.executeQuery(), out);
    }
  }

  /** What to do about a log whose activities have start and complete events, if it is one. */
  static Optional<String> advice(Connection connection) throws SQLException {
    try (PreparedStatement pairs = connection.prepareStatement(PAIRS);
        ResultSet count = pairs.executeQuery()) {
      return count.next() && count.getLong(1) > 0
          ? Optional.of(
              count.getLong(1)
                  + " activities have both a start and a complete event, so variants and maps count"
                  + " them twice and show false loops. Add --where \"lower(e:transition) ="
                  + " 'complete'\" to count each once, or read the table activity_instances for"
                  + " their service and waiting times.")
          : Optional.empty();
    }
  }

  private static void printColumns(List<SourceColumns.Column> columns, Writer out)
      throws IOException {
    if (!columns.isEmpty()) {
      out.write("\nColumns\n\n");
      TableFormat.write(
          List.of("file", "column", "became", "type"),
          columns.stream()
              .map(
                  column ->
                      List.of(column.file(), column.header(), column.attribute(), column.type()))
              .toList(),
          out);
    }
  }
}
