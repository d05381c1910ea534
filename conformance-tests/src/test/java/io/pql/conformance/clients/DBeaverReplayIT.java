package io.pql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URL;
import java.net.URLClassLoader;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Driver;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Replays the calls that DBeaver's generic driver makes, with the jar in a class loader of its own.
 */
class DBeaverReplayIT {
  private static final String PQL = "select t:name, e:name, e:timestamp";

  @Test
  void connectsBrowsesAndQueries() throws Exception {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    // The thread's loader must not see the driver either.
    Thread.currentThread().setContextClassLoader(ClassLoader.getPlatformClassLoader());
    try (URLClassLoader loader =
        new URLClassLoader(
            new URL[] {Project.JAR.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
      Driver driver =
          (Driver) loader.loadClass("io.pql.jdbc.PqlDriver").getConstructor().newInstance();
      assertThat(driver.getPropertyInfo(Project.URL, new Properties()))
          .extracting(property -> property.name)
          .contains("shape", "cacheDir");
      assertThat(driver.acceptsURL(Project.URL)).isTrue();
      try (Connection connection = driver.connect(Project.URL, new Properties())) {
        connect(connection);
        browse(connection.getMetaData());
        query(connection);
      }
    } finally {
      Thread.currentThread().setContextClassLoader(context);
    }
  }

  private static void connect(Connection connection) throws SQLException {
    connection.setReadOnly(true);
    connection.setAutoCommit(connection.getAutoCommit());
    DatabaseMetaData metadata = connection.getMetaData();
    assertThat(read(metadata.getClientInfoProperties())).isEmpty();
    connection.setClientInfo("ApplicationName", "DBeaver");
    assertThat(connection.getCatalog()).isNull();
    assertThat(connection.getSchema()).isEqualTo("xes");
    assertThat(metadata.getIdentifierQuoteString()).isEqualTo("\"");
    assertThat(metadata.supportsSubqueriesInIns()).isTrue();
    assertThat(read(metadata.getTypeInfo())).isNotEmpty();
    assertThat(read(metadata.getCatalogs())).isEmpty();
    assertThat(read(metadata.getSchemas())).hasSize(2);
    assertThat(connection.isValid(5)).isTrue();
  }

  private static void browse(DatabaseMetaData metadata) throws SQLException {
    assertThat(read(metadata.getTableTypes())).containsExactly(List.of("TABLE"));
    assertThat(read(metadata.getTables(null, "repairs", "%", null))).hasSize(8);
    assertThat(read(metadata.getColumns(null, "repairs", "events", "%"))).hasSize(10);
    assertThat(read(metadata.getPrimaryKeys(null, "repairs", "traces"))).hasSize(1);
    assertThat(read(metadata.getImportedKeys(null, "repairs", "traces"))).hasSize(2);
    assertThat(read(metadata.getExportedKeys(null, "repairs", "traces"))).hasSize(3);
    assertThat(read(metadata.getIndexInfo(null, "repairs", "traces", false, true))).isEmpty();
    assertThat(read(metadata.getProcedures(null, "repairs", "%"))).isEmpty();
    assertThat(read(metadata.getFunctions(null, "repairs", "%"))).isEmpty();
  }

  private static void query(Connection connection) throws SQLException {
    List<List<Object>> page = run(connection, PQL, 200);
    List<List<Object>> twoPages = run(connection, PQL, 400);
    assertThat(page).hasSize(200).isEqualTo(twoPages.subList(0, 200));
    assertThat(run(connection, "SELECT COUNT(*) FROM (\n" + PQL + "\n) dbvrcnt", 0))
        .containsExactly(List.of((long) twoPages.size()));
    assertThat(
            run(
                connection,
                "SELECT * FROM (\n"
                    + PQL
                    + "\n) z_q WHERE z_q.\"event:time:timestamp\" = '"
                    + page.get(2).get(5)
                    + "' ORDER BY z_q.id",
                200))
        .containsExactly(page.get(2));
    assertThat(
            run(
                    connection,
                    "SELECT scope, COUNT(*) as count_ FROM ("
                        + PQL
                        + ") src GROUP BY scope HAVING count_ > 1 ORDER BY 2",
                    200)
                .get(0))
        .containsExactly("trace", 36L);
    assertThat(
            run(
                connection,
                "SELECT x.* FROM repairs.traces x WHERE x.device IN ('phone') OR x.device IS NULL"
                    + " ORDER BY x.\"cost:total\" DESC,2",
                200))
        .isNotEmpty()
        .allMatch(row -> row.contains("phone"));
    assertThat(run(connection, "SELECT COUNT(DISTINCT \"concept:name\") FROM repairs.events", 200))
        .containsExactly(List.of(8L));
    try (PreparedStatement values =
        connection.prepareStatement(
            "SELECT DISTINCT \"concept:name\" FROM repairs.events WHERE \"concept:name\" LIKE ?"
                + " ORDER BY 1")) {
      values.setString(1, "Rep%");
      assertThat(read(values.executeQuery()))
          .containsExactly(List.of("Repair"), List.of("Replace part"));
    }
    assertThatThrownBy(() -> run(connection, "delete trace where true", 200))
        .hasMessageContaining("read-only");
  }

  private static List<List<Object>> run(Connection connection, String text, int maxRows)
      throws SQLException {
    try (Statement statement =
        connection.createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY)) {
      statement.setMaxRows(maxRows);
      assertThat(statement.execute(text)).isTrue();
      assertThat((Throwable) statement.getWarnings()).isNull();
      return read(statement.getResultSet());
    }
  }

  private static List<List<Object>> read(ResultSet result) throws SQLException {
    ResultSetMetaData columns = result.getMetaData();
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      assertThat(
              Stream.of(
                  columns.getColumnLabel(i),
                  columns.getColumnName(i),
                  columns.getTableName(i),
                  columns.getSchemaName(i),
                  columns.getCatalogName(i),
                  columns.getColumnTypeName(i)))
          .doesNotContainNull();
      assertThat(
              columns.isReadOnly(i)
                  && columns.getPrecision(i) > columns.getScale(i)
                  && columns.getColumnDisplaySize(i) > 0)
          .isTrue();
    }
    List<List<Object>> rows = new ArrayList<>();
    while (result.next()) {
      Object[] row = new Object[columns.getColumnCount()];
      for (int i = 0; i < row.length; i++) {
        row[i] = result.getObject(i + 1);
      }
      rows.add(Arrays.asList(row));
    }
    return rows;
  }
}
