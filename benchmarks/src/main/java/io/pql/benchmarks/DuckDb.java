package io.pql.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.OffsetDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.zip.GZIPInputStream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** The peer for warm questions. Its tables are filled by a reader that shares nothing with ours. */
final class DuckDb {
  private DuckDb() {}

  static Connection connect(String file) throws SQLException {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    offline.setProperty("autoload_known_extensions", "false");
    return DriverManager.getConnection("jdbc:duckdb:" + file, offline);
  }

  /** A database in memory, with copies of the tables that {@link #convert} made. */
  static Connection load(Path database) throws SQLException {
    Connection connection = connect("");
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "ATTACH '"
              + database
              + "' AS stored (READ_ONLY); CREATE TABLE traces AS FROM stored.traces; CREATE TABLE"
              + " events AS FROM stored.events; DETACH stored");
    }
    return connection;
  }

  /** The same data under the names and ids that the driver gives it. */
  static Connection loadAsOurTables(Path database) throws SQLException {
    Connection connection = connect("");
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "ATTACH '"
              + database
              + "' AS stored (READ_ONLY);"
              + """
              CREATE TABLE events AS SELECT row_number() OVER (ORDER BY trace, place) event_id, trace::BIGINT + 1 trace_id,
                place::BIGINT event_index, name "concept:name", moment "time:timestamp", amount FROM stored.events ORDER BY 1;
              CREATE TABLE traces AS SELECT trace_id, dense_rank() OVER (ORDER BY first) variant_id, duration_seconds
              FROM (SELECT *, min(trace_id) OVER (PARTITION BY names) AS first FROM (
                SELECT trace_id, list("concept:name" ORDER BY event_id) AS names,
                  epoch(max("time:timestamp") - min("time:timestamp")) duration_seconds FROM events GROUP BY 1)) ORDER BY 1;
              DETACH stored
              """);
    }
    return connection;
  }

  static void convert(Path log, String amountKey, Path database)
      throws SQLException, IOException, XMLStreamException {
    try (Connection connection = connect(database.toString());
        Statement statement = connection.createStatement();
        InputStream in = new GZIPInputStream(Files.newInputStream(log), 1 << 16)) {
      statement.execute(
          "CREATE OR REPLACE TABLE traces(id INT, name VARCHAR); CREATE OR REPLACE TABLE"
              + " events(trace INT, place INT, name VARCHAR, millis BIGINT, amount DOUBLE)");
      DuckDBConnection duckDb = connection.unwrap(DuckDBConnection.class);
      try (DuckDBAppender traces = duckDb.createAppender("traces");
          DuckDBAppender events = duckDb.createAppender("events")) {
        append(new InputFactoryImpl().createXMLStreamReader(in), amountKey, traces, events);
      }
      statement.execute(
          "CREATE OR REPLACE TABLE events AS SELECT trace, place, name, epoch_ms(millis) AS moment,"
              + " nullif(amount, 'nan') AS amount FROM events");
    }
  }

  private static void append(
      XMLStreamReader xml, String amountKey, DuckDBAppender traces, DuckDBAppender events)
      throws XMLStreamException, SQLException {
    Deque<Map<String, String>> open = new ArrayDeque<>(List.of(new HashMap<>()));
    int trace = 0;
    int place = 0;
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamConstants.START_ELEMENT) {
        open.getFirst()
            .put(xml.getAttributeValue(null, "key"), xml.getAttributeValue(null, "value"));
        open.push(new HashMap<>());
      } else if (xml.isEndElement()) {
        Map<String, String> values = open.pop();
        if (xml.getLocalName().equals("event")) {
          events
              .beginRow()
              .append(trace)
              .append(++place)
              .append(values.get("concept:name"))
              .append(
                  OffsetDateTime.parse(requireNonNull(values.get("time:timestamp")))
                      .toInstant()
                      .toEpochMilli())
              .append(Double.parseDouble(values.getOrDefault(amountKey, "NaN")))
              .endRow();
        } else if (xml.getLocalName().equals("trace")) {
          traces.beginRow().append(trace++).append(values.get("concept:name")).endRow();
          place = 0;
        }
      }
    }
  }
}
