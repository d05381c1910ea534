package io.pql.engine.language.sql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.language.spi.Environment;
import io.pql.engine.language.sql.function.Unsupported;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.Optimizer;
import io.pql.engine.relational.Plan;
import io.pql.engine.relational.PlanText;
import io.pql.engine.relational.Plans;
import io.pql.engine.relational.Query;
import io.pql.engine.relational.Symbol;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.UniqueNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.ProxyingMetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.metadata.RelMetadataQueryBase;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.sql.SqlExplain;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Takes one SQL statement from its syntax tree to a result. */
final class QueryPlanner {
  private final SqlSource source;
  private final Environment environment;
  private final Execution execution;
  private final SqlTypes types = new SqlTypes();
  private final CalciteCatalogReader catalog;
  private final Validator validator;

  QueryPlanner(
      SourceCatalog tables, SqlSource source, Environment environment, Execution execution) {
    this.source = source;
    this.environment = environment;
    this.execution = execution;
    this.catalog =
        new CalciteCatalogReader(
            tables.root(),
            List.of(environment.defaultSchema()),
            types,
            CalciteConnectionConfig.DEFAULT.set(CalciteConnectionProperty.CASE_SENSITIVE, "false"));
    this.validator = new Validator(catalog, types, execution);
  }

  Result plan(SqlNode statement, List<@Nullable Object> parameters) {
    SqlNode written =
        statement instanceof SqlExplain explain ? explain.getExplicandum() : statement;
    List<SqlParserPos> items = Lists.map(SelectLowering.items(written), SqlNode::getParserPosition);
    SqlNode lowered =
        ParameterBinder.bind(written, parameters, types)
            .accept(new Lowering(validator, environment.defaultSchema(), execution));
    SqlNode valid = validator.validate(requireNonNull(lowered));
    RelDataType row = validator.getValidatedNodeType(valid);
    RelNode algebra = algebraOf(valid);
    List<ResultColumn> columns = columns(row, algebra.getRowType(), items);
    if (source.describes()) {
      return InformationSchema.describe(columns);
    }
    Query query =
        PlanTranslator.conformed(
            new PlanTranslator(types, execution.cancellation()).translate(algebra),
            algebra.getRowType(),
            row);
    for (Symbol column : Plans.outer(query.plan())) {
      throw new Unsupported(
          "a subquery uses the column "
              + column.name()
              + ", which is not grouped by; group by it, or compute the groups in a subquery in"
              + " FROM");
    }
    Plan plan = Optimizer.optimize(query.plan());
    if (statement instanceof SqlExplain) {
      return ListedResult.of("PLAN", () -> List.of(List.of(PlanText.of(plan))));
    }
    Supplier<Workspace> workspaces = () -> environment.newWorkspace(execution);
    return IdResult.orPlain(
        new SqlResult(columns, new Query(plan, query.columns()), execution, workspaces),
        query,
        execution.cancellation());
  }

  private RelNode algebraOf(SqlNode query) {
    try {
      RelOptCluster cluster =
          RelOptCluster.create(new HepPlanner(HepProgram.builder().build()), new RexBuilder(types));
      // The default provider would generate classes to answer questions about a plan.
      cluster.setMetadataQuerySupplier(
          () ->
              new RelMetadataQuery(
                  new ProxyingMetadataHandlerProvider(DefaultRelMetadataProvider.INSTANCE)));
      return new Algebra(validator, catalog, cluster).convert(query);
    } finally {
      // Left in the thread, it would keep the jar's class loader for as long as the thread lives.
      RelMetadataQueryBase.THREAD_PROVIDERS.remove();
    }
  }

  private List<ResultColumn> columns(
      RelDataType row, RelDataType planned, List<SqlParserPos> items) {
    UniqueNames labels = new UniqueNames();
    List<ResultColumn> columns = new ArrayList<>();
    for (RelDataTypeField field : row.getFieldList()) {
      // COUNT(*) makes a better label than Calcite's EXPR$0.
      boolean isUnnamed =
          field.getName().startsWith("EXPR$") && items.size() == row.getFieldCount();
      String name =
          Objects.requireNonNullElse(
              isUnnamed ? source.textOf(items.get(field.getIndex())) : null, field.getName());
      ColumnType type = SqlTypes.columnType(field.getType());
      boolean isNullable =
          field.getType().isNullable()
              || planned.getFieldList().get(field.getIndex()).getType().isNullable();
      columns.add(
          new ResultColumn(
              labels.unique(name),
              name,
              type,
              isNullable,
              type == ColumnType.DECIMAL ? Math.max(0, field.getType().getScale()) : 0));
    }
    return List.copyOf(columns);
  }
}
