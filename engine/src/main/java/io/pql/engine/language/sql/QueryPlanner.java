package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.UniqueNames;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlExplain;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.parser.SqlParserUtil;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.ConvertToChecked;
import org.apache.calcite.sql2rel.RelDecorrelator;
import org.apache.calcite.sql2rel.RelFieldTrimmer;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.apache.calcite.tools.RelBuilder;

/** Takes one SQL statement from its syntax tree to a result. */
final class QueryPlanner {
  private static final List<RelOptRule> REMOVE_SUBQUERIES =
      List.of(
          CoreRules.FILTER_SUB_QUERY_TO_CORRELATE,
          CoreRules.PROJECT_SUB_QUERY_TO_CORRELATE,
          CoreRules.JOIN_SUB_QUERY_TO_CORRELATE);

  private static final List<RelOptRule> SINK_FILTERS =
      List.of(
          CoreRules.FILTER_INTO_JOIN,
          CoreRules.JOIN_CONDITION_PUSH,
          CoreRules.JOIN_PUSH_EXPRESSIONS,
          CoreRules.FILTER_PROJECT_TRANSPOSE,
          CoreRules.FILTER_AGGREGATE_TRANSPOSE,
          CoreRules.FILTER_MERGE,
          CoreRules.PROJECT_MERGE);

  /** Rewrites what the executable operators lack into what they have. */
  private static final List<RelOptRule> LOWER =
      List.of(
          CoreRules.AGGREGATE_REDUCE_FUNCTIONS,
          CoreRules.AGGREGATE_EXPAND_DISTINCT_AGGREGATES,
          CoreRules.PROJECT_TO_LOGICAL_PROJECT_AND_WINDOW,
          CoreRules.SAMPLE_TO_FILTER);

  /**
   * One way to run each operator, so there is nothing to search and planning takes milliseconds.
   */
  private static final List<RelOptRule> IMPLEMENT =
      List.of(
          EnumerableRules.ENUMERABLE_JOIN_RULE,
          EnumerableRules.ENUMERABLE_ASOFJOIN_RULE,
          EnumerableRules.ENUMERABLE_CORRELATE_RULE,
          EnumerableRules.ENUMERABLE_PROJECT_RULE,
          EnumerableRules.ENUMERABLE_FILTER_RULE,
          EnumerableRules.ENUMERABLE_CALC_RULE,
          EnumerableRules.ENUMERABLE_AGGREGATE_RULE,
          EnumerableRules.ENUMERABLE_SORT_RULE,
          EnumerableRules.ENUMERABLE_LIMIT_RULE,
          EnumerableRules.ENUMERABLE_UNION_RULE,
          EnumerableRules.ENUMERABLE_INTERSECT_RULE,
          EnumerableRules.ENUMERABLE_MINUS_RULE,
          EnumerableRules.ENUMERABLE_VALUES_RULE,
          EnumerableRules.ENUMERABLE_WINDOW_RULE,
          EnumerableRules.ENUMERABLE_COLLECT_RULE,
          EnumerableRules.ENUMERABLE_UNCOLLECT_RULE);

  private static final List<RelOptRule> TO_CALC =
      List.of(
          EnumerableRules.ENUMERABLE_FILTER_TO_CALC_RULE,
          EnumerableRules.ENUMERABLE_PROJECT_TO_CALC_RULE,
          CoreRules.CALC_MERGE);

  private final String sql;
  private final Execution execution;
  private final VolcanoPlanner planner = new VolcanoPlanner();
  private final RelOptCluster cluster;
  private final CalciteCatalogReader catalog;
  private final SqlValidator validator;

  QueryPlanner(CalciteSchema root, String defaultSchema, String sql, Execution execution) {
    this.sql = sql;
    this.execution = execution;
    SqlTypes types = new SqlTypes();
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    // Folding a constant would compile a class for it.
    planner.setExecutor((builder, constants, reduced) -> reduced.addAll(constants));
    cluster = RelOptCluster.create(planner, new RexBuilder(types));
    catalog =
        new CalciteCatalogReader(
            root,
            List.of(defaultSchema),
            types,
            CalciteConnectionConfig.DEFAULT.set(CalciteConnectionProperty.CASE_SENSITIVE, "false"));
    validator = new Validator(catalog, types);
  }

  Result plan(SqlNode statement) {
    SqlNode query = statement instanceof SqlExplain explain ? explain.getExplicandum() : statement;
    List<SqlNode> items = selectItems(query);
    SqlToRelConverter converter =
        new SqlToRelConverter(
            null,
            validator,
            catalog,
            cluster,
            StandardConvertletTable.INSTANCE,
            SqlToRelConverter.config().withInSubQueryThreshold(Integer.MAX_VALUE));
    RelRoot root =
        converter.convertQuery(
            validator.validate(requireNonNull(query.accept(new SyntaxRepairs()))), false, true);
    EnumerableRel plan = implement(optimize(converter.flattenTypes(root.project(), true)));
    if (statement instanceof SqlExplain) {
      return SqlResult.ofText("PLAN", RelOptUtil.toString(plan).strip());
    }
    return new SqlResult(columns(root.validatedRowType, plan.getRowType(), items), plan, execution);
  }

  private RelNode optimize(RelNode logical) {
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(cluster, null);
    RelNode plan =
        rewrite(logical, REMOVE_SUBQUERIES).accept(new ExpressionRepairs(cluster.getRexBuilder()));
    // Decorrelation mixes up the keys of WITHIN GROUP.
    if (!contains(
        plan,
        node ->
            node instanceof Aggregate aggregate
                && aggregate.getAggCallList().stream()
                    .anyMatch(call -> !call.getCollation().getKeys().isEmpty()))) {
      plan = RelDecorrelator.decorrelateQuery(plan, builder);
    }
    plan = rewrite(plan, List.of(CoreRules.FILTER_INTO_JOIN)).accept(new JoinOrder(builder));
    plan = rewrite(plan, SINK_FILTERS);
    plan = new RelFieldTrimmer(null, builder).trim(plan);
    // Nothing after this may simplify across the two meanings that a timestamp now has.
    plan =
        plan.accept(new Timestamps(cluster.getRexBuilder(), execution.zone()))
            .accept(new Pushdown());
    return rewrite(plan, LOWER).accept(new ConvertToChecked(cluster.getRexBuilder(), true));
  }

  private static boolean contains(RelNode plan, Predicate<RelNode> wanted) {
    return wanted.test(plan)
        || plan.getInputs().stream().anyMatch(input -> contains(input, wanted));
  }

  private EnumerableRel implement(RelNode logical) {
    if (logical instanceof SourceScan scan) {
      return scan;
    }
    IMPLEMENT.forEach(planner::addRule);
    planner.setRoot(
        planner.changeTraits(logical, cluster.traitSetOf(EnumerableConvention.INSTANCE)));
    return (EnumerableRel) rewrite(planner.findBestExp(), TO_CALC);
  }

  private RelNode rewrite(RelNode plan, List<RelOptRule> rules) {
    execution.cancellation().check();
    HepPlanner rewriter =
        new HepPlanner(
            HepProgram.builder().addRuleCollection(rules).build(),
            null,
            true,
            null,
            RelOptCostImpl.FACTORY);
    rewriter.setExecutor(planner.getExecutor());
    rewriter.setRoot(plan);
    return rewriter.findBestExp();
  }

  private static List<SqlNode> selectItems(SqlNode query) {
    if (query instanceof SqlOrderBy order) {
      return selectItems(order.query);
    } else if (query instanceof SqlWith with) {
      return selectItems(with.body);
    } else if (query.isA(SqlKind.SET_QUERY)) {
      return selectItems(((SqlCall) query).operand(0));
    }
    return query instanceof SqlSelect select ? List.copyOf(select.getSelectList()) : List.of();
  }

  private List<ResultColumn> columns(RelDataType named, RelDataType planned, List<SqlNode> items) {
    UniqueNames labels = new UniqueNames();
    List<ResultColumn> columns = new ArrayList<>();
    for (RelDataTypeField field : planned.getFieldList()) {
      String name = named.getFieldNames().get(field.getIndex());
      if (name.startsWith("EXPR$") && items.size() == planned.getFieldCount()) {
        name = asWritten(items.get(field.getIndex()).getParserPosition(), name);
      }
      ColumnType type = SqlTypes.columnType(field.getType());
      columns.add(
          new ResultColumn(
              labels.unique(name),
              name,
              type,
              field.getType().isNullable(),
              type == ColumnType.DECIMAL ? Math.max(0, field.getType().getScale()) : 0));
    }
    return List.copyOf(columns);
  }

  /** COUNT(*) makes a better label than Calcite's EXPR$0. */
  private String asWritten(SqlParserPos place, String otherwise) {
    if (place.getLineNum() < 1) {
      return otherwise;
    }
    int from = SqlParserUtil.lineColToIndex(sql, place.getLineNum(), place.getColumnNum());
    int to = SqlParserUtil.lineColToIndex(sql, place.getEndLineNum(), place.getEndColumnNum()) + 1;
    return from < to && to <= sql.length()
        ? sql.substring(from, to).replaceAll("\\s+", " ").replaceFirst("(?i)^(SELECT|,) ?", "")
        : otherwise;
  }
}
