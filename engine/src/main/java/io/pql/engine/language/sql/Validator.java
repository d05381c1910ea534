package io.pql.engine.language.sql;

import java.util.EnumSet;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorImpl;

/** Calcite's validator, with our functions and the standard's reading of names in ORDER BY. */
final class Validator extends SqlValidatorImpl {
  Validator(CalciteCatalogReader catalog, RelDataTypeFactory types) {
    super(
        SqlOperatorTables.chain(
            Dialect.OPERATORS, SqlOperatorTables.of(Timestamps.INSTANT, Timestamps.EPOCH_MILLIS)),
        catalog,
        types,
        SqlValidator.Config.DEFAULT
            .withConformance(Dialect.CONFORMANCE)
            .withIdentifierExpansion(true));
  }

  /** Inside an expression a column outranks an alias: SUM(n) AS n ... ORDER BY SUM(n). */
  @Override
  public SqlNode expandOrderExpr(SqlSelect select, SqlNode key) {
    SqlNode bare = key;
    while (bare.isA(EnumSet.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))) {
      bare = ((SqlCall) bare).operand(0);
    }
    if (!(bare instanceof SqlCall)) {
      return super.expandOrderExpr(select, key);
    }
    try {
      SqlNode expanded = expand(key, getSelectScope(select));
      deriveType(getSelectScope(select), expanded);
      return expanded;
    } catch (CalciteContextException noSuchColumn) {
      return super.expandOrderExpr(select, key);
    }
  }
}
