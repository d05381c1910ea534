package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.sql.validate.AggregatingScope;
import org.apache.calcite.sql.validate.SelectScope;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/** Calcite's validator, in which a column outranks an alias as it does in PostgreSQL. */
final class Validator extends SqlValidatorImpl {
  Validator(CalciteCatalogReader catalog, RelDataTypeFactory types, Execution execution) {
    super(
        Dialect.OPERATORS,
        catalog,
        types,
        SqlValidator.Config.DEFAULT
            .withConformance(Dialect.CONFORMANCE)
            .withTypeCoercionFactory(
                (factory, validator) -> new TextMixes(factory, validator, execution))
            .withIdentifierExpansion(true));
  }

  /** Inside an expression: SUM(n) AS n ... ORDER BY SUM(n). */
  @Override
  public SqlNode expandOrderExpr(SqlSelect select, SqlNode key) {
    if (!(SelectLowering.withoutOrder(key) instanceof SqlCall)) {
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

  /** The first step after FROM, whose columns are known from here on. */
  @Override
  protected void validateWhereClause(SqlSelect select) {
    if (select.getFrom() instanceof SqlJoin join) {
      new CommonColumns(this, join).qualifyIn(select);
    }
    super.validateWhereClause(select);
  }

  /** Calcite would not see that a window function is among the columns of a SELECT DISTINCT. */
  @Override
  protected void validateOrderList(SqlSelect select) {
    SqlNodeList keys = select.getOrderList();
    if (keys == null
        || !select.isDistinct()
        || !keys.stream().allMatch(key -> isSelected(key, select))) {
      super.validateOrderList(select);
    }
  }

  private boolean isSelected(SqlNode key, SqlSelect select) {
    SqlNode value = expandOrderExpr(select, SelectLowering.withoutOrder(key));
    return select.getSelectList().stream()
        .anyMatch(item -> SqlUtil.stripAs(item).equalsDeep(value, Litmus.IGNORE));
  }

  /**
   * Outside an aggregate only a column that is grouped by can be meant, so any other is an alias.
   */
  @Override
  protected void validateHavingClause(SqlSelect select) {
    SqlNode having = select.getHaving();
    if (having != null) {
      List<List<String>> grouped = new ArrayList<>();
      Objects.requireNonNullElse(select.getGroup(), SqlNodeList.EMPTY)
          .accept(
              new SqlShuttle() {
                @Override
                public SqlNode visit(SqlIdentifier name) {
                  grouped.add(name.names);
                  return name;
                }
              });
      // Not Calcite's own check, which also refuses a window function in a subquery.
      AggregatingScope scope = (AggregatingScope) getSelectScope(select);
      SqlNode expanded =
          expand(
              requireNonNull(
                  having.accept(new Aliases(select, column -> grouped.contains(column.names)))),
              scope);
      select.setHaving(expanded);
      if (hasWindow(expanded)) {
        throw SqlErrors.at(
            having, "a window function cannot stand in HAVING; write QUALIFY instead");
      }
      inferUnknownTypes(typeFactory.createSqlType(SqlTypeName.BOOLEAN), scope, expanded);
      scope.checkAggregateExpr(expanded, true);
      expanded.validate(this, scope);
      if (!SqlTypeUtil.isBoolean(deriveType(scope, expanded))) {
        throw SqlErrors.at(having, "HAVING must be a condition");
      }
    }
  }

  private static boolean hasWindow(@Nullable SqlNode node) {
    if (node instanceof SqlCall call) {
      return call.getKind() == SqlKind.OVER
          || (!call.isA(SqlKind.QUERY)
              && call.getOperandList().stream().anyMatch(Validator::hasWindow));
    }
    return node instanceof SqlNodeList list && list.stream().anyMatch(Validator::hasWindow);
  }

  @Override
  protected void validateQualifyClause(SqlSelect select) {
    SqlNode qualify = select.getQualify();
    if (qualify != null) {
      select.setQualify(qualify.accept(new Aliases(select, column -> true)));
    }
    super.validateQualifyClause(select);
  }

  /** Replaces an alias by its item, unless a column of that name is meant, which gets its table. */
  private final class Aliases extends SqlShuttle {
    private final SqlSelect select;
    private final Predicate<SqlIdentifier> isMeant;

    Aliases(SqlSelect select, Predicate<SqlIdentifier> isMeant) {
      this.select = select;
      this.isMeant = isMeant;
    }

    @Override
    public @Nullable SqlNode visit(SqlCall call) {
      if (call.isA(SqlKind.QUERY)) {
        return call;
      }
      return call.getOperator() instanceof SqlAggregate
          ? new Aliases(select, column -> true).visitOperands(call)
          : visitOperands(call);
    }

    private @Nullable SqlNode visitOperands(SqlCall call) {
      return super.visit(call);
    }

    @Override
    public SqlNode visit(SqlIdentifier name) {
      List<SqlNode> items =
          select.getSelectList().stream()
              .filter(
                  item ->
                      name.isSimple()
                          && item.getKind() == SqlKind.AS
                          && name.getSimple().equalsIgnoreCase(SqlValidatorUtil.alias(item)))
              .toList();
      if (items.size() != 1) {
        return name;
      }
      SelectScope scope = requireNonNull(getRawSelectScope(select));
      boolean isColumn =
          scope.getChildren().stream()
              .anyMatch(
                  table ->
                      getCatalogReader().nameMatcher().field(table.getRowType(), name.getSimple())
                          != null);
      SqlIdentifier column = isColumn ? scope.fullyQualify(name).identifier : name;
      return isColumn && isMeant.test(column)
          ? column
          : expand(SqlUtil.stripAs(items.get(0)), scope);
    }
  }
}
