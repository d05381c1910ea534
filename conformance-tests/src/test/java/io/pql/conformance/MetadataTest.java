package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetadataTest {
  @TempDir Path directory;
  private Connection connection;
  private DatabaseMetaData metadata;

  @BeforeEach
  void connect() throws Exception {
    for (String name : List.of("a_b.xes", "a-b.xes", "my \"log\" [1].xes.gz", "xes.xes")) {
      Files.copy(Fixtures.TINY.resolve("b-claims.xes"), directory.resolve(name));
    }
    connection = Sql.connect(directory, "cacheDir=" + directory.resolve("cache"));
    metadata = connection.getMetaData();
  }

  @AfterEach
  void close() throws SQLException {
    connection.close();
  }

  @Test
  void listingOpensNoLog() throws SQLException {
    assertThat(Sql.column(metadata.getSchemas(), "TABLE_SCHEM"))
        .containsExactly("a-b", "a_b", "my \"log\" [1]", "xes", "xes_2");
    assertThat(
            Sql.column(metadata.getTables(null, "xes", "%", new String[] {"TABLE"}), "TABLE_NAME"))
        .containsExactly(
            "activities",
            "activity_instances",
            "directly_follows",
            "event_log",
            "events",
            "logs",
            "traces",
            "variants");
    assertThat(Sql.lines(connection, "SELECT 1")).containsExactly("1");
    assertThat(directory.resolve("cache")).doesNotExist();
  }

  @Test
  void patternsHonourWildcardsAndTheEscape() throws SQLException {
    assertThat(Sql.column(metadata.getSchemas(null, "a_b"), "TABLE_SCHEM"))
        .containsExactly("a-b", "a_b");
    assertThat(Sql.column(metadata.getSchemas(null, "a\\_b"), "TABLE_SCHEM"))
        .containsExactly("a_b");
    assertThat(Sql.column(metadata.getColumns(null, "xes", "event_", "%\\_id"), "COLUMN_NAME"))
        .containsExactly("event_id", "trace_id", "log_id");
    assertThat(Sql.rows(metadata.getTables(null, "", null, null))).isEmpty();
    assertThat(Sql.rows(metadata.getTables("other", null, null, null))).isEmpty();
    assertThat(Sql.rows(metadata.getTables(null, null, null, new String[] {"VIEW"}))).isEmpty();
  }

  @Test
  void everyTableCanBeQueriedAsListedAndHasItsListedColumns() throws SQLException {
    List<List<Object>> tables = Sql.rows(metadata.getTables(null, null, null, null));
    assertThat(tables).hasSize(40);
    for (List<Object> table : tables) {
      String schema = (String) table.get(1);
      ResultSetMetaData columns =
          connection
              .createStatement()
              .executeQuery(
                  "SELECT * FROM \"" + schema.replace("\"", "\"\"") + "\"." + table.get(2))
              .getMetaData();
      List<List<Object>> listed =
          Sql.rows(
              metadata.getColumns(null, schema.replace("_", "\\_"), (String) table.get(2), null));
      assertThat(listed).hasSize(columns.getColumnCount());
      for (int i = 1; i <= listed.size(); i++) {
        List<Object> column = listed.get(i - 1);
        assertThat(List.of(column.get(3), column.get(4), column.get(10), column.get(16)))
            .containsExactly(
                columns.getColumnLabel(i), columns.getColumnType(i), columns.isNullable(i), i);
      }
    }
  }

  @Test
  void theKeysHold() throws SQLException {
    List<List<Object>> keys = Sql.rows(metadata.getImportedKeys(null, "xes", null));
    assertThat(keys).hasSize(11);
    for (List<Object> key : keys) {
      assertThat(
              Sql.lines(
                  connection,
                  "SELECT COUNT(*) FROM %s c LEFT JOIN %s p ON c.%s = p.%s WHERE p.%4$s IS NULL"
                      .formatted(key.get(6), key.get(2), key.get(7), key.get(3))))
          .containsExactly("0");
    }
    for (String table : Sql.column(metadata.getTables(null, "xes", null, null), "TABLE_NAME")) {
      String key =
          String.join(", ", Sql.column(metadata.getPrimaryKeys(null, "xes", table), "COLUMN_NAME"));
      assertThat(
              Sql.lines(connection, "SELECT DISTINCT COUNT(*) FROM " + table + " GROUP BY " + key))
          .containsExactly("1");
    }
    assertThat(Sql.column(metadata.getExportedKeys(null, "xes", "traces"), "FKTABLE_NAME"))
        .containsExactly("activity_instances", "event_log", "events");
  }

  @Test
  void oneBadFileDoesNotStopTheNavigator() throws Exception {
    Files.writeString(directory.resolve("bad.xes"), "no");
    Files.writeString(directory.resolve("worse.zip"), "PK\3\4");
    assertThat(Sql.column(metadata.getColumns(null, null, "events", "concept:name"), "TABLE_SCHEM"))
        .containsExactly("a-b", "a_b", "my \"log\" [1]", "xes", "xes_2");
    assertThat(Sql.warnings(connection.getWarnings())).hasSize(2);
    connection.setSchema("A_B");
    assertThat(Sql.lines(connection, "SELECT log_id, trace_count FROM logs"))
        .containsExactly("2|3");
    Sql.fails("22", () -> Sql.lines(connection, "SELECT * FROM xes.logs"));
  }

  @Test
  void everyListedFunctionAndTypeWorks() throws SQLException {
    Map<String, String> arguments =
        Map.of(
            "ATAN2|MOD|POWER|ROUND|TRUNCATE|IFNULL",
            "3, 2",
            "PI|CUR.*|NOW",
            "",
            "CONCAT|LOCATE",
            "'a', 'b'",
            "LEFT|RIGHT",
            "'a', 1",
            "INSERT",
            "'a', 1, 1, 'b'",
            "REPLACE",
            "'a', 'a', 'b'",
            "SUBSTRING",
            "'a', 1, 1",
            "TIMESTAMPADD",
            "SQL_TSI_DAY, 1, start_time",
            "TIMESTAMPDIFF",
            "SQL_TSI_DAY, start_time, end_time");
    Map<String, String> lists =
        Map.of(
            metadata.getNumericFunctions(),
            "1",
            metadata.getStringFunctions(),
            "'a'",
            metadata.getTimeDateFunctions(),
            "start_time",
            metadata.getSystemFunctions(),
            "");
    for (Map.Entry<String, String> list : lists.entrySet()) {
      for (String function : list.getKey().split(",")) {
        String given =
            arguments.entrySet().stream()
                .filter(entry -> function.matches(entry.getKey()))
                .map(Map.Entry::getValue)
                .findAny()
                .orElse(list.getValue());
        assertThat(
                Sql.rows(
                        connection,
                        "SELECT {fn " + function + "(" + given + ")} FROM traces LIMIT 1")
                    .get(0))
            .as(function)
            .doesNotContainNull();
      }
    }
    for (String type : Sql.column(metadata.getTypeInfo(), "TYPE_NAME")) {
      assertThat(
              connection
                  .prepareStatement("SELECT CAST(NULL AS " + type + ")")
                  .getMetaData()
                  .getColumnTypeName(1))
          .isEqualTo(type);
    }
    assertThat(Sql.column(metadata.getFunctions(null, null, null), "FUNCTION_NAME"))
        .hasSize(20)
        .isSorted()
        .contains("dayofweek", "now", "sum");
  }
}
