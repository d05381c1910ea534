package io.pql.jdbc;

import io.pql.engine.language.spi.QueryLanguage;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.tables.Schemas;
import io.pql.engine.tables.TableColumn;
import io.pql.engine.tables.TableKind;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The schemas, tables, columns and keys. Only {@link #getColumns} opens any log. */
public final class PqlDatabaseMetaData extends Capabilities {
  private static final String TABLE = "TABLE";
  private static final String KEY_COLUMNS =
      "PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME"
          + " FKCOLUMN_NAME KEY_SEQ:SMALLINT UPDATE_RULE:SMALLINT DELETE_RULE:SMALLINT FK_NAME"
          + " PK_NAME DEFERRABILITY:SMALLINT";
  private static final String ROW_ID_COLUMNS =
      "SCOPE:SMALLINT COLUMN_NAME DATA_TYPE:INTEGER TYPE_NAME COLUMN_SIZE:INTEGER"
          + " BUFFER_LENGTH:INTEGER DECIMAL_DIGITS:SMALLINT PSEUDO_COLUMN:SMALLINT";

  private final PqlConnection connection;

  PqlDatabaseMetaData(PqlConnection connection) {
    this.connection = connection;
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public String getURL() {
    return connection.url();
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return connection.isReadOnly();
  }

  /** Adds the rows about one table. */
  private interface TableRows {
    void add(ListResult rows, Schemas schemas, String schema, TableKind table);
  }

  private ResultSet perTable(
      String layout,
      @Nullable String catalog,
      Supplier<Predicate<String>> schemaFilter,
      Supplier<Predicate<String>> tableFilter,
      TableRows tableRows)
      throws SQLException {
    return PqlResultSet.of(
        connection.readSchemas(
            schemas -> {
              ListResult rows = new ListResult(layout);
              List<TableKind> tables =
                  Arrays.stream(TableKind.values())
                      .filter(table -> tableFilter.get().test(table.tableName()))
                      .sorted(Comparator.comparing(TableKind::tableName))
                      .toList();
              for (String schema : names(schemas, catalog, schemaFilter.get())) {
                tables.forEach(table -> tableRows.add(rows, schemas, schema, table));
              }
              return rows;
            }));
  }

  private ResultSet matching(
      String layout,
      @Nullable String catalog,
      @Nullable String schemaPattern,
      @Nullable String tablePattern,
      TableRows rows)
      throws SQLException {
    return perTable(
        layout,
        catalog,
        () -> NamePattern.of(schemaPattern),
        () -> NamePattern.of(tablePattern),
        rows);
  }

  private ResultSet named(
      String layout,
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table,
      TableRows rows)
      throws SQLException {
    return perTable(
        layout, catalog, () -> NamePattern.exactly(schema), () -> NamePattern.exactly(table), rows);
  }

  /** No table is in a catalog. Some clients pass % for "any", although a catalog is no pattern. */
  private static List<String> names(
      Schemas schemas, @Nullable String catalog, Predicate<String> filter) {
    boolean anyCatalog = catalog == null || catalog.isEmpty() || catalog.equals("%");
    return anyCatalog ? schemas.names().stream().filter(filter).sorted().toList() : List.of();
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return getSchemas(null, null);
  }

  @Override
  public ResultSet getSchemas(@Nullable String catalog, @Nullable String schemaPattern)
      throws SQLException {
    ListResult rows = new ListResult("TABLE_SCHEM TABLE_CATALOG");
    connection
        .readSchemas(schemas -> names(schemas, catalog, NamePattern.of(schemaPattern)))
        .forEach(rows::add);
    return PqlResultSet.of(rows);
  }

  @Override
  public ResultSet getTableTypes() throws SQLException {
    connection.checkOpen();
    return PqlResultSet.of(new ListResult("TABLE_TYPE").add(TABLE));
  }

  @Override
  public ResultSet getTables(
      @Nullable String catalog,
      @Nullable String schemaPattern,
      @Nullable String tablePattern,
      String @Nullable [] types)
      throws SQLException {
    boolean wanted =
        types == null
            || Arrays.stream(types)
                .anyMatch(type -> TABLE.equalsIgnoreCase(type) || "%".equals(type));
    return matching(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME"
            + " SELF_REFERENCING_COL_NAME REF_GENERATION",
        catalog,
        wanted ? schemaPattern : "",
        tablePattern,
        (rows, schemas, schema, table) ->
            rows.add(null, schema, table.tableName(), TABLE, table.description()));
  }

  /** A log that cannot be read adds no attributes, and a warning to the connection. */
  @Override
  public ResultSet getColumns(
      @Nullable String catalog,
      @Nullable String schemaPattern,
      @Nullable String tablePattern,
      @Nullable String columnPattern)
      throws SQLException {
    return matching(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:INTEGER TYPE_NAME"
            + " COLUMN_SIZE:INTEGER BUFFER_LENGTH:INTEGER DECIMAL_DIGITS:INTEGER"
            + " NUM_PREC_RADIX:INTEGER NULLABLE:INTEGER REMARKS COLUMN_DEF SQL_DATA_TYPE:INTEGER"
            + " SQL_DATETIME_SUB:INTEGER CHAR_OCTET_LENGTH:INTEGER ORDINAL_POSITION:INTEGER"
            + " IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE:SMALLINT"
            + " IS_AUTOINCREMENT IS_GENERATEDCOLUMN",
        catalog,
        schemaPattern,
        tablePattern,
        (rows, schemas, schema, table) -> {
          Predicate<String> wanted = NamePattern.of(columnPattern);
          List<TableColumn> columns =
              (table.hasAttributes() ? schemas.open(schema, true) : schemas.empty())
                  .relation(table)
                  .columns();
          for (int i = 0; i < columns.size(); i++) {
            ResultColumn column = columns.get(i).description();
            JdbcType type = JdbcType.of(column.type());
            if (wanted.test(column.label())) {
              rows.add(
                  null,
                  schema,
                  table.tableName(),
                  column.label(),
                  type.code(),
                  type.name(),
                  type.precision(),
                  null,
                  column.type() == ColumnType.BIGINT || column.type() == ColumnType.TIMESTAMP
                      ? type.scale()
                      : null,
                  type.isNumber() ? 10 : null,
                  column.nullable() ? columnNullable : columnNoNulls,
                  null,
                  null,
                  null,
                  null,
                  type.isText() ? type.precision() : null,
                  i + 1,
                  column.nullable() ? "YES" : "NO",
                  null,
                  null,
                  null,
                  null,
                  "NO",
                  "NO");
            }
          }
        });
  }

  @Override
  public ResultSet getPrimaryKeys(
      @Nullable String catalog, @Nullable String schemaName, @Nullable String tableName)
      throws SQLException {
    return named(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ:SMALLINT PK_NAME",
        catalog,
        schemaName,
        tableName,
        (rows, schemas, schema, table) ->
            table.primaryKey().stream()
                .sorted()
                .forEach(
                    column ->
                        rows.add(
                            null,
                            schema,
                            table.tableName(),
                            column,
                            table.primaryKey().indexOf(column) + 1,
                            keyName(table))));
  }

  private static String keyName(TableKind table) {
    return table.tableName() + "_pk";
  }

  @Override
  public ResultSet getImportedKeys(
      @Nullable String catalog, @Nullable String schemaName, @Nullable String tableName)
      throws SQLException {
    return named(
        KEY_COLUMNS,
        catalog,
        schemaName,
        tableName,
        (rows, schemas, schema, table) ->
            table.foreignKeys().forEach(column -> addKey(rows, schema, table, column)));
  }

  @Override
  public ResultSet getExportedKeys(
      @Nullable String catalog, @Nullable String schemaName, @Nullable String tableName)
      throws SQLException {
    return getCrossReference(catalog, schemaName, tableName, null, null, null);
  }

  @Override
  public ResultSet getCrossReference(
      @Nullable String parentCatalog,
      @Nullable String parentSchema,
      @Nullable String parentTable,
      @Nullable String childCatalog,
      @Nullable String childSchema,
      @Nullable String childTable)
      throws SQLException {
    return perTable(
        KEY_COLUMNS,
        parentCatalog == null ? childCatalog : parentCatalog,
        () -> NamePattern.exactly(parentSchema).and(NamePattern.exactly(childSchema)),
        () -> NamePattern.exactly(childTable),
        (rows, schemas, schema, table) ->
            table.foreignKeys().stream()
                .filter(
                    column ->
                        NamePattern.exactly(parentTable)
                            .test(TableKind.keyedBy(column).tableName()))
                .forEach(column -> addKey(rows, schema, table, column)));
  }

  private static void addKey(ListResult rows, String schema, TableKind child, String column) {
    TableKind parent = TableKind.keyedBy(column);
    rows.add(
        null,
        schema,
        parent.tableName(),
        column,
        null,
        schema,
        child.tableName(),
        column,
        1,
        importedKeyNoAction,
        importedKeyNoAction,
        child.tableName() + "_" + column + "_fk",
        keyName(parent),
        importedKeyNotDeferrable);
  }

  @Override
  public ResultSet getBestRowIdentifier(
      @Nullable String catalog,
      @Nullable String schemaName,
      @Nullable String tableName,
      int scope,
      boolean nullable)
      throws SQLException {
    // Ids are positions, which hold only until the files change.
    return named(
        ROW_ID_COLUMNS,
        catalog,
        scope > bestRowTemporary ? "" : Objects.requireNonNullElse(schemaName, Schemas.ALL_LOGS),
        tableName,
        (rows, schemas, schema, table) -> {
          for (String column : table.primaryKey()) {
            JdbcType type =
                JdbcType.of(column.endsWith("_id") ? ColumnType.BIGINT : ColumnType.VARCHAR);
            rows.add(
                bestRowTemporary,
                column,
                type.code(),
                type.name(),
                type.precision(),
                null,
                null,
                bestRowNotPseudo);
          }
        });
  }

  @Override
  public ResultSet getTablePrivileges(
      @Nullable String catalog, @Nullable String schemaPattern, @Nullable String tablePattern)
      throws SQLException {
    return matching(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE",
        catalog,
        schemaPattern,
        tablePattern,
        (rows, schemas, schema, table) ->
            rows.add(null, schema, table.tableName(), null, "PUBLIC", "SELECT", "NO"));
  }

  @Override
  public ResultSet getTypeInfo() throws SQLException {
    connection.checkOpen();
    ListResult rows =
        new ListResult(
            "TYPE_NAME DATA_TYPE:INTEGER PRECISION:INTEGER LITERAL_PREFIX LITERAL_SUFFIX"
                + " CREATE_PARAMS NULLABLE:SMALLINT CASE_SENSITIVE:BOOLEAN SEARCHABLE:SMALLINT"
                + " UNSIGNED_ATTRIBUTE:BOOLEAN FIXED_PREC_SCALE:BOOLEAN AUTO_INCREMENT:BOOLEAN"
                + " LOCAL_TYPE_NAME MINIMUM_SCALE:SMALLINT MAXIMUM_SCALE:SMALLINT"
                + " SQL_DATA_TYPE:INTEGER SQL_DATETIME_SUB:INTEGER NUM_PREC_RADIX:INTEGER");
    for (JdbcType type :
        Arrays.stream(ColumnType.values())
            .map(JdbcType::of)
            .sorted(Comparator.comparingInt(JdbcType::code))
            .toList()) {
      boolean quoted = !type.isNumber() && type.code() != Types.BOOLEAN;
      boolean decimal = type.code() == Types.DECIMAL;
      rows.add(
          type.name(),
          type.code(),
          type.precision(),
          !quoted ? null : type.isText() ? "'" : type.name() + " '",
          quoted ? "'" : null,
          decimal ? "precision,scale" : null,
          typeNullable,
          type.isText(),
          type.isText() ? typeSearchable : typePredBasic,
          false,
          false,
          false,
          type.name(),
          0,
          decimal ? type.precision() : type.scale(),
          null,
          null,
          type.isNumber() ? 10 : null);
    }
    return PqlResultSet.of(rows);
  }

  /**
   * The functions that languages list. Those of SQL are in {@link #getStringFunctions} and its kin.
   */
  @Override
  public ResultSet getFunctions(
      @Nullable String catalog, @Nullable String schemaPattern, @Nullable String namePattern)
      throws SQLException {
    ListResult rows =
        new ListResult(
            "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:SMALLINT"
                + " SPECIFIC_NAME");
    SortedMap<String, String> remarks = new TreeMap<>();
    for (QueryLanguage language : connection.session().languages().all()) {
      for (String name : language.functionNames()) {
        remarks.put(name, "A function of " + language.name().toUpperCase(Locale.ROOT));
      }
    }
    Set<String> names = remarks.keySet();
    // The functions are in no schema, which is what the empty name stands for.
    connection.run(
        execution ->
            names.removeIf(
                NamePattern.of(namePattern)
                    .negate()
                    .or(
                        name ->
                            !NamePattern.of(schemaPattern).test("")
                                || (catalog != null && !catalog.isEmpty()))));
    names.forEach(name -> rows.add(null, null, name, remarks.get(name), functionNoTable, name));
    return PqlResultSet.of(rows);
  }

  // What there is none of, with the columns that JDBC prescribes.

  private ResultSet none(String layout) throws SQLException {
    connection.checkOpen();
    return PqlResultSet.of(new ListResult(layout));
  }

  @Override
  public ResultSet getCatalogs() throws SQLException {
    return none("TABLE_CAT");
  }

  @Override
  public ResultSet getIndexInfo(
      String catalog, String schema, String table, boolean unique, boolean approximate)
      throws SQLException {
    return none(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE:BOOLEAN INDEX_QUALIFIER INDEX_NAME"
            + " TYPE:SMALLINT ORDINAL_POSITION:SMALLINT COLUMN_NAME ASC_OR_DESC CARDINALITY:BIGINT"
            + " PAGES:BIGINT FILTER_CONDITION");
  }

  @Override
  public ResultSet getProcedures(String catalog, String schemaPattern, String namePattern)
      throws SQLException {
    return none(
        "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 REMARKS"
            + " PROCEDURE_TYPE:SMALLINT SPECIFIC_NAME");
  }

  @Override
  public ResultSet getProcedureColumns(
      String catalog, String schemaPattern, String namePattern, String columnPattern)
      throws SQLException {
    return none(
        "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME COLUMN_TYPE:SMALLINT"
            + " DATA_TYPE:INTEGER TYPE_NAME PRECISION:INTEGER LENGTH:INTEGER SCALE:SMALLINT"
            + " RADIX:SMALLINT NULLABLE:SMALLINT REMARKS COLUMN_DEF SQL_DATA_TYPE:INTEGER"
            + " SQL_DATETIME_SUB:INTEGER CHAR_OCTET_LENGTH:INTEGER ORDINAL_POSITION:INTEGER"
            + " IS_NULLABLE SPECIFIC_NAME");
  }

  @Override
  public ResultSet getFunctionColumns(
      String catalog, String schemaPattern, String namePattern, String columnPattern)
      throws SQLException {
    return none(
        "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME COLUMN_TYPE:SMALLINT"
            + " DATA_TYPE:INTEGER TYPE_NAME PRECISION:INTEGER LENGTH:INTEGER SCALE:SMALLINT"
            + " RADIX:SMALLINT NULLABLE:SMALLINT REMARKS CHAR_OCTET_LENGTH:INTEGER"
            + " ORDINAL_POSITION:INTEGER IS_NULLABLE SPECIFIC_NAME");
  }

  @Override
  public ResultSet getColumnPrivileges(
      String catalog, String schema, String table, String columnPattern) throws SQLException {
    return none(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
  }

  @Override
  public ResultSet getVersionColumns(String catalog, String schema, String table)
      throws SQLException {
    return none(ROW_ID_COLUMNS);
  }

  @Override
  public ResultSet getUDTs(String catalog, String schemaPattern, String namePattern, int[] types)
      throws SQLException {
    return none(
        "TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE:INTEGER REMARKS BASE_TYPE:SMALLINT");
  }

  @Override
  public ResultSet getSuperTypes(String catalog, String schemaPattern, String namePattern)
      throws SQLException {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
  }

  @Override
  public ResultSet getSuperTables(String catalog, String schemaPattern, String tablePattern)
      throws SQLException {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
  }

  @Override
  public ResultSet getAttributes(
      String catalog, String schemaPattern, String typePattern, String attributePattern)
      throws SQLException {
    return none(
        "TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME DATA_TYPE:INTEGER ATTR_TYPE_NAME ATTR_SIZE:INTEGER"
            + " DECIMAL_DIGITS:INTEGER NUM_PREC_RADIX:INTEGER NULLABLE:INTEGER REMARKS ATTR_DEF"
            + " SQL_DATA_TYPE:INTEGER SQL_DATETIME_SUB:INTEGER CHAR_OCTET_LENGTH:INTEGER"
            + " ORDINAL_POSITION:INTEGER IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE"
            + " SOURCE_DATA_TYPE:SMALLINT");
  }

  @Override
  public ResultSet getClientInfoProperties() throws SQLException {
    return none("NAME MAX_LEN:INTEGER DEFAULT_VALUE DESCRIPTION");
  }

  @Override
  public ResultSet getPseudoColumns(
      String catalog, String schemaPattern, String tablePattern, String columnPattern)
      throws SQLException {
    return none(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:INTEGER COLUMN_SIZE:INTEGER"
            + " DECIMAL_DIGITS:INTEGER NUM_PREC_RADIX:INTEGER COLUMN_USAGE REMARKS"
            + " CHAR_OCTET_LENGTH:INTEGER IS_NULLABLE");
  }
}
