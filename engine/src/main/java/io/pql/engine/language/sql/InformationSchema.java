package io.pql.engine.language.sql;

import io.pql.engine.relational.Lists;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.tables.Schemas;
import io.pql.engine.tables.TableColumn;
import io.pql.engine.tables.TableKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The standard's tables about the tables, and the answer to DESCRIBE. */
final class InformationSchema {
  static final String NAME = "information_schema";
  static final List<String> TABLES = List.of("schemata", "tables", "columns");

  private InformationSchema() {}

  static List<String> logTables() {
    return Arrays.stream(TableKind.values()).map(TableKind::tableName).toList();
  }

  /**
   * Only the rows of {@code columns} load the logs, and a file that cannot be read is a warning.
   */
  static Result table(String name, Schemas schemas) {
    return switch (name) {
      case "schemata" ->
          ListedResult.of(
              "catalog_name schema_name",
              () -> Lists.map(schemas.names(), schema -> Arrays.asList(null, schema)));
      case "tables" ->
          ListedResult.of(
              "table_catalog table_schema table_name table_type",
              () ->
                  schemas.names().stream()
                      .flatMap(
                          schema ->
                              logTables().stream()
                                  .map(
                                      table ->
                                          Arrays.<@Nullable Object>asList(
                                              null, schema, table, "BASE TABLE")))
                      .toList());
      default ->
          ListedResult.of(
              "table_catalog table_schema table_name column_name #ordinal_position column_default"
                  + " is_nullable data_type",
              () -> columns(schemas));
    };
  }

  private static List<List<@Nullable Object>> columns(Schemas schemas) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (String schema : schemas.names()) {
      for (TableKind kind : TableKind.values()) {
        long position = 0;
        for (TableColumn column : schemas.open(schema, true).relation(kind).columns()) {
          ResultColumn about = column.description();
          rows.add(
              Arrays.asList(
                  null,
                  schema,
                  kind.tableName(),
                  about.label(),
                  ++position,
                  null,
                  about.nullable() ? "YES" : "NO",
                  about.type().name()));
        }
      }
    }
    return rows;
  }

  static Result describe(List<ResultColumn> columns) {
    return ListedResult.of(
        "column_name column_type null",
        () ->
            Lists.map(
                columns,
                column ->
                    Arrays.asList(
                        column.label(), column.type().name(), column.nullable() ? "YES" : "NO")));
  }
}
