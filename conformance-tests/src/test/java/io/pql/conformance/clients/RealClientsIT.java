package io.pql.conformance.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.sf.jasperreports.engine.JRPrintText;
import net.sf.jasperreports.engine.JasperCompileManager;
import net.sf.jasperreports.engine.JasperExportManager;
import net.sf.jasperreports.engine.JasperFillManager;
import net.sf.jasperreports.engine.JasperPrint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import schemacrawler.schema.Catalog;
import schemacrawler.schema.Table;
import schemacrawler.schemacrawler.SchemaCrawlerOptionsBuilder;
import schemacrawler.tools.utility.SchemaCrawlerUtility;
import sqlline.SqlLine;
import us.fatehi.utility.datasource.DatabaseConnectionSources;

/** Real clients against the built jar. The expected figures were counted in the example's text. */
class RealClientsIT {
  @TempDir Path directory;

  @Test
  void sqlLineRunsAScript() throws IOException {
    Path script =
        Files.writeString(
            directory.resolve("script.sql"),
            """
            -- PQL, SQL and metadata
            select t:name, e:name
            where t:name = 'R-101' limit e:1;
            SELECT COUNT(*) AS cases FROM traces;
            !tables
            !primarykeys events
            !dbinfo
            """);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    SqlLine sqlLine = new SqlLine();
    sqlLine.setOutputStream(out);
    sqlLine.setErrorStream(out);
    SqlLine.Status status =
        sqlLine.begin(
            new String[] {
              "-u",
              Project.URL,
              "-n",
              "",
              "-p",
              "",
              "--outputformat=csv",
              "--historyFile=" + directory.resolve("history"),
              "--run=" + script
            },
            InputStream.nullInputStream(),
            false);
    assertThat(status).as(out::toString).isEqualTo(SqlLine.Status.OK);
    assertThat(out.toString(UTF_8))
        .containsSubsequence(
            "'trace','2','1','R-101'",
            "'Register'",
            "'cases'",
            "'36'",
            "'xes','directly_follows','TABLE'",
            "'events_pk'",
            "getDriverName")
        .doesNotContain("Error", "Warning", "not supported");
  }

  @Test
  void jasperReportsFillsAReport() throws Exception {
    try (Connection connection = DriverManager.getConnection(Project.URL + "?shape=flat")) {
      JasperPrint report =
          JasperFillManager.fillReport(
              JasperCompileManager.compileReport(
                  Project.ROOT.resolve("examples/cases.jrxml").toString()),
              new HashMap<>(Map.of("activity", "Decline")),
              connection);
      List<String> texts =
          report.getPages().get(0).getElements().stream()
              .filter(JRPrintText.class::isInstance)
              .map(element -> ((JRPrintText) element).getFullText())
              .toList();
      assertThat(texts)
          .contains("Cases with the activity Decline")
          .filteredOn(text -> text.startsWith("R-"))
          .hasSize(4);
      JasperExportManager.exportReportToPdfFile(report, "target/cases.pdf");
      assertThat(Files.readAllBytes(Path.of("target/cases.pdf")))
          .startsWith("%PDF".getBytes(UTF_8));
    }
  }

  @Test
  void springQueriesAndDeletesThroughAPool() throws Exception {
    Files.copy(Project.LOGS.resolve("repairs.xes"), directory.resolve("repairs.xes"));
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setDataSourceClassName("io.pql.jdbc.PqlDataSource");
      pool.addDataSourceProperty("url", "jdbc:pql:" + directory + "?shape=flat");
      pool.setMaximumPoolSize(1);
      JdbcTemplate jdbc = new JdbcTemplate(pool);
      Connection pooled =
          jdbc.execute(
              (Connection connection) ->
                  (Connection) connection.unwrap(io.pql.jdbc.LoadMonitor.class));
      assertThat(jdbc.queryForList("select t:name where ^e:name = ?", String.class, "Decline"))
          .hasSize(4);
      assertThat(jdbc.queryForList("select t:name where e:name = ?", (Object) null)).isEmpty();
      assertThat(
              new NamedParameterJdbcTemplate(jdbc)
                  .queryForMap(
                      "select e\\:name where t\\:name = :name limit e\\:1",
                      Map.of("name", "R-101")))
          .containsExactly(Map.entry("event:concept:name", "Register"));
      assertThatThrownBy(() -> jdbc.queryForList("select e:nmae"))
          .isInstanceOf(BadSqlGrammarException.class);
      new TransactionTemplate(new DataSourceTransactionManager(pool))
          .executeWithoutResult(
              transaction -> {
                assertThat(jdbc.update("delete trace")).isEqualTo(36);
                transaction.setRollbackOnly();
              });
      assertThat(
              jdbc.batchUpdate(
                  "delete trace where t:name = ?",
                  List.of(new Object[] {"R-101"}, new Object[] {"none"})))
          .containsExactly(1, 0);
      assertThat(jdbc.queryForObject("SELECT COUNT(*) FROM traces", Integer.class)).isEqualTo(35);
      assertThat(pooled.isClosed()).as("the pool evicted its connection").isFalse();
    }
  }

  @Test
  void schemaCrawlerFindsTheKeys() {
    Catalog catalog =
        SchemaCrawlerUtility.getCatalog(
            DatabaseConnectionSources.fromDataSource(new io.pql.jdbc.PqlDataSource(Project.URL)),
            SchemaCrawlerOptionsBuilder.newSchemaCrawlerOptions());
    assertThat(catalog.getTables()).hasSize(16).allMatch(Table::hasPrimaryKey);
    Table events =
        catalog.getTables().stream()
            .filter(
                table ->
                    table.getSchema().getName().equals("xes") && table.getName().equals("events"))
            .findAny()
            .orElseThrow();
    assertThat(events.getColumns())
        .extracting(column -> column.getName())
        .contains("event_id", "concept:name", "passed");
    assertThat(events.getImportedForeignKeys())
        .extracting(key -> key.getPrimaryKeyTable().getName())
        .containsExactlyInAnyOrder("logs", "traces");
  }
}
