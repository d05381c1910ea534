package io.pql.engine.language.sql;

import io.pql.engine.result.Result;
import io.pql.engine.tables.Schemas;
import io.pql.engine.tables.TableKind;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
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
  private SourceCatalog() {}

  /** {@code embedded} has the results of PQL and MATCH parts, by the names that stand for them. */
  static CalciteSchema of(Schemas schemas, Map<String, Result> embedded) {
    Schema root =
        new AbstractSchema() {
          @Override
          protected Map<String, Schema> getSubSchemaMap() {
            Map<String, Schema> all = new HashMap<>();
            schemas.names().forEach(name -> all.put(name, schema(schemas, name)));
            return all;
          }
        };
    CalciteSchema catalog = CalciteSchema.createRootSchema(false, false, "", root);
    embedded.forEach(
        (name, result) -> catalog.add(name, new ScannedTable(() -> RowSource.of(result))));
    return catalog;
  }

  private static Schema schema(Schemas schemas, String name) {
    return new AbstractSchema() {
      @Override
      protected Map<String, org.apache.calcite.schema.Table> getTableMap() {
        Map<String, org.apache.calcite.schema.Table> tables = new HashMap<>();
        for (TableKind kind : TableKind.values()) {
          tables.put(
              kind.tableName(),
              new ScannedTable(() -> RowSource.of(schemas.open(name, false).relation(kind))));
        }
        return tables;
      }
    };
  }

  private static final class ScannedTable extends AbstractTable implements TranslatableTable {
    private final Supplier<RowSource> source;

    ScannedTable(Supplier<RowSource> source) {
      this.source = source;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory factory) {
      return SqlTypes.rowType(source.get().columns(), factory);
    }

    @Override
    public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
      return new SourceScan(context.getCluster(), table, source.get());
    }
  }
}
