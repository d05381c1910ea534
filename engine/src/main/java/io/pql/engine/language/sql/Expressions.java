package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.language.sql.function.CollectionFunctions;
import io.pql.engine.language.sql.function.Overloads;
import io.pql.engine.language.sql.function.SqlAggregates;
import io.pql.engine.relational.AggregateCall;
import io.pql.engine.relational.Expr;
import io.pql.engine.relational.Exprs;
import io.pql.engine.relational.Extension;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.validate.ListScope;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlQualified;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.jspecify.annotations.Nullable;

/** Converts each node of a validated expression to an {@link Opaque} one. */
final class Expressions {
  private final Validator validator;
  private final RexBuilder rex;
  private final Function<SqlNode, RelNode> queries;
  private int made;

  Expressions(Validator validator, RexBuilder rex, Function<SqlNode, RelNode> queries) {
    this.validator = validator;
    this.rex = rex;
    this.queries = queries;
  }

  /** What is to be converted, and how the expression is made of that. */
  record Parts(List<SqlNode> operands, Opaque.Translation translation) {}

  /** Null for an alias and for a column of the row at hand, which Calcite knows how to find. */
  @Nullable RexNode convert(
      SqlNode node, SqlRexContext context, SqlValidatorScope scope, boolean hasRow) {
    Parts parts =
        node instanceof SqlIdentifier name
            ? outerColumn(name, scope, hasRow)
            : node.getKind() == SqlKind.AS ? null : parts(node, scope);
    if (parts == null) {
      return null;
    }
    Opaque operator = new Opaque("e" + made++, node, parts.translation);
    return rex.makeCall(
        validator.deriveType(scope, node),
        operator,
        Lists.map(parts.operands, context::convertExpression));
  }

  private @Nullable Parts outerColumn(SqlIdentifier name, SqlValidatorScope scope, boolean hasRow) {
    SqlQualified qualified = scope.fullyQualify(name);
    SqlNameMatcher names = validator.getCatalogReader().nameMatcher();
    SqlValidatorScope.ResolvedImpl found = new SqlValidatorScope.ResolvedImpl();
    scope.resolve(qualified.prefix(), names, false, found);
    if (found.count() != 1 || (hasRow && found.only().scope == scope)) {
      return null;
    } else if (qualified.suffix().size() != 1) {
      throw SqlErrors.at(name, "a subquery cannot refer to a field of a row from outside it");
    }
    SqlValidatorNamespace table =
        ((ListScope) found.only().scope).getChildren().get(found.only().path.steps().get(0).i);
    int column =
        requireNonNull(names.field(table.getRowType(), qualified.suffix().get(0))).getIndex();
    return new Parts(List.of(), (none, translator) -> translator.columnsOf(table).get(column));
  }

  private Parts parts(SqlNode node, SqlValidatorScope scope) {
    RelDataType type = validator.deriveType(scope, node);
    if (node instanceof SqlLiteral literal) {
      return new Parts(List.of(), (none, translator) -> Forms.literal(literal.getValue(), type));
    } else if (!(node instanceof SqlCall)) {
      throw SqlErrors.at(node, "this is not a value");
    }
    SqlCall call = (SqlCall) node;
    List<SqlNode> operands = call.getOperandList();
    if (call.getOperator() instanceof SqlScalar scalar) {
      SqlScalar.Site site = site(type, operands, scope);
      return new Parts(operands, (values, translator) -> scalar.meaning.of(values, site));
    }
    return switch (call.getKind()) {
      case OVER ->
          new Over(
                  call,
                  validator.resolveWindow(operands.get(1), scope),
                  site(type, call.<SqlCall>operand(0).getOperandList(), scope))
              .parts();
      case SCALAR_QUERY, EXISTS, UNIQUE, ARRAY_QUERY_CONSTRUCTOR, MULTISET_QUERY_CONSTRUCTOR ->
          ofQuery(call.getKind(), operands.get(0));
      case SELECT, WITH, UNION, INTERSECT, EXCEPT, VALUES -> ofQuery(SqlKind.SCALAR_QUERY, call);
      case IN, NOT_IN, SOME, ALL -> {
        RelNode rows = queries.apply(operands.get(1));
        RelDataType wanted = validator.deriveType(scope, operands.get(0));
        yield new Parts(
            operands.subList(0, 1),
            (value, translator) ->
                Quantifier.of(call.getOperator())
                    .overQuery(
                        value.get(0),
                        wanted,
                        translator.subquery(rows),
                        rows.getRowType(),
                        types()));
      }
      case DOT -> {
        RelDataTypeField field =
            requireNonNull(
                validator
                    .deriveType(scope, operands.get(0))
                    .getField(operands.get(1).toString(), false, false));
        yield new Parts(
            operands.subList(0, 1),
            (row, translator) ->
                CollectionFunctions.item(
                    row.get(0), Exprs.integer(field.getIndex() + 1L), SqlTypes.valueType(type)));
      }
      default -> {
        List<SqlNode> written = valuesOf(call);
        SqlScalar.Site site = site(type, written, scope);
        yield new Parts(
            written, (values, translator) -> Forms.of(call.getOperator(), values, site));
      }
    };
  }

  private SqlScalar.Site site(RelDataType type, List<SqlNode> operands, SqlValidatorScope scope) {
    return new SqlScalar.Site(
        type, Lists.map(operands, operand -> validator.deriveType(scope, operand)), types());
  }

  private SqlTypes types() {
    return (SqlTypes) validator.getTypeFactory();
  }

  private static List<SqlNode> valuesOf(SqlCall call) {
    if (!(call instanceof SqlCase choice)) {
      return call.getKind() == SqlKind.CAST
          ? call.getOperandList().subList(0, 1)
          : call.getOperandList();
    }
    List<SqlNode> values = new ArrayList<>();
    for (int i = 0; i < choice.getWhenOperands().size(); i++) {
      Collections.addAll(values, choice.getWhenOperands().get(i), choice.getThenOperands().get(i));
    }
    values.add(requireNonNull(choice.getElseOperand()));
    return values;
  }

  private Parts ofQuery(SqlKind use, SqlNode query) {
    RelNode rows = queries.apply(query);
    return new Parts(
        List.of(),
        (none, translator) -> {
          Query answer = translator.subquery(rows);
          return switch (use) {
            case SCALAR_QUERY -> Expr.Subquery.value(answer.plan(), answer.columns().get(0));
            case EXISTS -> Expr.Subquery.exists(answer.plan());
            case UNIQUE -> isUnique(answer);
            default -> asArray(answer);
          };
        });
  }

  private static Expr isUnique(Query rows) {
    Symbol count = new Symbol("count", ValueType.INTEGER);
    Plan complete =
        new Plan.Filter(
            rows.plan(), Lists.map(rows.columns(), column -> Exprs.not(Exprs.isNull(column))));
    Plan counted =
        new Plan.Group(
            complete,
            rows.columns().stream().distinct().toList(),
            Map.of(count, AggregateCall.of(Functions.COUNT)));
    return Exprs.not(
        Expr.Subquery.exists(
            new Plan.Filter(
                counted, List.of(Exprs.test(Expr.Form.Kind.GREATER, count, Exprs.integer(1))))));
  }

  private static Expr asArray(Query rows) {
    Extension items = new Extension(rows.plan());
    Symbol item =
        items.column(
            rows.columns().size() == 1
                ? rows.columns().get(0)
                : CollectionFunctions.row(List.copyOf(rows.columns())));
    Symbol array = new Symbol("array", ValueType.COMPOSITE);
    FunctionEntry.Aggregate collect =
        (FunctionEntry.Aggregate)
            Overloads.choose(SqlAggregates.TABLE.named("array_agg"), List.of(item.type()));
    Expr collected =
        Expr.Subquery.value(
            new Plan.Group(items.plan(), List.of(), Map.of(array, AggregateCall.of(collect, item))),
            array);
    return new Expr.Form(
        Expr.Form.Kind.COALESCE,
        List.of(collected, CollectionFunctions.collection(List.of(), List.of(item.type()), false)),
        ValueType.COMPOSITE);
  }
}
