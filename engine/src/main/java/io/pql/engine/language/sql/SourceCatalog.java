package io.pql.engine.language.sql;

import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Symbol;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.tables.Relation;
import io.pql.engine.tables.Schemas;
import io.pql.engine.tables.TableColumn;
import io.pql.engine.tables.TableKind;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;

/**
 * The schemas and tables as Calcite sees them. A log is loaded when a table's columns are asked
 * for.
 */
final class SourceCatalog {
  /** The columns of a table, and the step that reads it into a symbol for each. */
  private record Contents(List<ResultColumn> columns, Function<List<Symbol>, Plan> plan) {
    static Contents of(Result result) {
      return new Contents(result.columns(), symbols -> new Plan.Foreign(result, symbols));
    }
  }

  private final Schemas schemas;
  private final CalciteSchema root;
  private final Set<String> columnNames = new LinkedHashSet<>();

  /** {@code embedded} has the results of PQL and MATCH parts, by the names that stand for them. */
  SourceCatalog(Schemas schemas, Map<String, Result> embedded) {
    this.schemas = schemas;
    Schema all =
        new AbstractSchema() {
          @Override
          protected Map<String, Schema> getSubSchemaMap() {
            Map<String, Schema> named = new HashMap<>();
            schemas.names().forEach(name -> named.put(name, logSchema(name)));
            if (schemas.names().stream().noneMatch(InformationSchema.NAME::equalsIgnoreCase)) {
              named.put(
                  InformationSchema.NAME,
                  schema(
                      InformationSchema.TABLES,
                      table -> Contents.of(InformationSchema.table(table, schemas))));
            }
            return named;
          }
        };
    root = CalciteSchema.createRootSchema(false, false, "", all);
    embedded.forEach((name, result) -> root.add(name, new SourceTable(() -> Contents.of(result))));
  }

  CalciteSchema root() {
    return root;
  }

  /** Those of all tables that have been looked at. */
  Set<String> columnNames() {
    return columnNames;
  }

  /** Those of tables and of schemas. */
  List<String> objectNames() {
    return Stream.of(
            InformationSchema.logTables(),
            schemas.names(),
            List.of(InformationSchema.NAME),
            InformationSchema.TABLES)
        .flatMap(List::stream)
        .toList();
  }

  private Schema logSchema(String name) {
    return schema(
        InformationSchema.logTables(),
        table -> {
          Relation relation =
              schemas.open(name, false).relation(TableKind.valueOf(table.toUpperCase(Locale.ROOT)));
          return new Contents(
              Lists.map(relation.columns(), TableColumn::description),
              symbols -> new Plan.Scan(name + "." + table, relation, symbols, List.of()));
        });
  }

  private Schema schema(List<String> names, Function<String, Contents> contents) {
    Map<String, org.apache.calcite.schema.Table> tables = new HashMap<>();
    names.forEach(name -> tables.put(name, new SourceTable(() -> contents.apply(name))));
    return new AbstractSchema() {
      @Override
      protected Map<String, org.apache.calcite.schema.Table> getTableMap() {
        return tables;
      }
    };
  }

  private final class SourceTable extends AbstractTable implements TranslatableTable {
    private final Supplier<Contents> contents;

    SourceTable(Supplier<Contents> contents) {
      this.contents = contents;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory factory) {
      List<ResultColumn> columns = contents.get().columns();
      columns.forEach(column -> columnNames.add(column.label()));
      return SqlTypes.rowType(columns, factory);
    }

    @Override
    public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
      return new OwnRel(
          context.getCluster(),
          table.getRowType(),
          new OwnRel.Source(contents.get().plan()),
          List.of());
    }
  }
}
