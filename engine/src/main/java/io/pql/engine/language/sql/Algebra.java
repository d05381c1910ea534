package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.pql.engine.relational.Lists;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalIntersect;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalMinus;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlUnnestOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.SqlWithItemTableRef;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's conversion of a validated query to relational algebra, with {@link Opaque} expressions.
 */
final class Algebra extends SqlToRelConverter {
  private static final Config PLAIN =
      config()
          .withExpand(false)
          .withRemoveSortInSubQuery(false)
          .withRelBuilderConfigTransform(
              builder ->
                  builder
                      .withSimplify(false)
                      .withSimplifyValues(false)
                      .withBloat(-1)
                      .withAggregateUnique(true)
                      .withPruneInputOfAggregate(false)
                      .withDedupAggregateCalls(false));

  /** {@link Expressions} converts every other call, so Calcite's own table need not be loaded. */
  private static final SqlRexConvertletTable ONLY_ALIASES =
      call ->
          call.getKind() == SqlKind.AS
              ? (context, alias) -> context.convertExpression(alias.operand(0))
              : null;

  private final Validator validated;
  private final Expressions expressions;

  /** The blackboards of UNNEST and VALUES, on which every column is one of an outer row. */
  private final Set<Blackboard> rowless = Collections.newSetFromMap(new IdentityHashMap<>());

  private final IdentityHashMap<SqlWithItem, RelDataType> recursions = new IdentityHashMap<>();

  Algebra(Validator validator, CalciteCatalogReader catalog, RelOptCluster cluster) {
    super(null, validator, catalog, cluster, ONLY_ALIASES, PLAIN);
    this.validated = validator;
    this.expressions = new Expressions(validator, rexBuilder, this::convert);
  }

  RelNode convert(SqlNode query) {
    return convertQueryRecursive(query, false, null).rel;
  }

  @Override
  public RelRoot convertWith(SqlWith with, boolean top) {
    return convertQueryRecursive(with.body, top, null);
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard bb) {
    return expressions.convert(node, bb, bb.scope, !rowless.contains(bb));
  }

  @Override
  protected void convertFrom(
      Blackboard bb, @Nullable SqlNode from, @Nullable List<String> fieldNames) {
    RelNode own = from == null ? null : convertOwn(from, bb.scope);
    if (own == null) {
      super.convertFrom(bb, from, fieldNames);
    } else {
      bb.setRoot(own, true);
    }
    SqlValidatorNamespace table =
        from == null || from instanceof SqlJoin ? null : validated.getNamespace(from);
    if (table != null) {
      bb.setRoot(step(bb.root().getRowType(), new OwnRel.Named(table), bb.root()), true);
    }
  }

  private @Nullable RelNode convertOwn(SqlNode from, SqlValidatorScope scope) {
    if (from instanceof SqlWithItemTableRef reference) {
      RelDataType type =
          requireNonNull(validated.getNamespace(reference.getWithItem())).getRowType();
      checkItems(reference, type);
      recursions.put(reference.getWithItem(), type);
      return step(type, new OwnRel.LastRound(reference.getWithItem()));
    } else if (from instanceof SqlWithItem item) {
      RelNode query = convert(item.query);
      RelDataType type = recursions.remove(item);
      if (type != null && !(query instanceof LogicalUnion)) {
        throw SqlErrors.at(
            item,
            "a recursive query is a first SELECT, then UNION or UNION ALL, then the SELECT that"
                + " reads the query");
      }
      return type == null
          ? query
          : new OwnRel(
              cluster,
              type,
              new OwnRel.Recursive(item, !((LogicalUnion) query).all),
              query.getInputs());
    } else if (from.getKind() == SqlKind.UNNEST) {
      SqlCall call = (SqlCall) from;
      return step(
          requireNonNull(validated.getNamespace(from)).getRowType(),
          new OwnRel.Unnested(
              convertRowless(call, scope),
              ((SqlUnnestOperator) call.getOperator()).withOrdinality));
    }
    return from.isA(SqlKind.QUERY) ? convert(from) : null;
  }

  /** The SELECT that reads the last round was validated for the items of the first SELECT. */
  private void checkItems(SqlWithItemTableRef reference, RelDataType overall) {
    List<RelDataType> first = SqlTypes.parts(validated.getValidatedNodeType(reference));
    for (int c = 0; c < first.size(); c++) {
      if (ItemTypes.differ(first.get(c), overall.getFieldList().get(c).getType())) {
        throw SqlErrors.at(
            reference.getWithItem(),
            "column "
                + (c + 1)
                + " of this recursive query changes its type; cast its items to one type in both"
                + " SELECTs");
      }
    }
  }

  private List<RexNode> convertRowless(SqlCall call, SqlValidatorScope scope) {
    Blackboard bb = createBlackboard(scope, null, false);
    rowless.add(bb);
    return Lists.map(call.getOperandList(), bb::convertExpression);
  }

  @Override
  public RelNode convertValues(SqlCall values, @Nullable RelDataType targetRowType) {
    SqlValidatorScope scope = requireNonNull(validated.getOverScope(values));
    return step(
        requireNonNull(validated.getNamespace(values)).getRowType(),
        new OwnRel.Listed(
            Lists.map(values.getOperandList(), row -> convertRowless((SqlCall) row, scope))));
  }

  @Override
  protected RelNode convertSetOp(SqlCall call) {
    List<RelNode> inputs = Lists.map(call.getOperandList(), this::convert);
    boolean all = ((SqlSetOperator) call.getOperator()).isAll();
    return switch (call.getKind()) {
      case UNION -> LogicalUnion.create(inputs, all);
      case INTERSECT -> LogicalIntersect.create(inputs, all);
      default -> LogicalMinus.create(inputs, all);
    };
  }

  @Override
  protected RelNode createJoin(
      Blackboard bb, RelNode left, RelNode right, RexNode condition, JoinRelType type) {
    return LogicalJoin.create(left, right, List.of(), condition, Set.of(), type);
  }

  @Override
  protected RelNode createAggregate(
      Blackboard bb,
      ImmutableBitSet keys,
      ImmutableList<ImmutableBitSet> sets,
      List<org.apache.calcite.rel.core.AggregateCall> calls) {
    RelDataType type =
        org.apache.calcite.rel.core.Aggregate.deriveRowType(
            typeFactory, bb.root().getRowType(), false, keys, sets, calls);
    return step(type, new OwnRel.Grouped(keys, sets, List.copyOf(calls)), bb.root());
  }

  private RelNode step(RelDataType type, OwnRel.Role role, RelNode... inputs) {
    return new OwnRel(cluster, type, role, List.of(inputs));
  }
}
