package io.pql.engine.language.sql;

import java.util.List;
import java.util.Set;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;

/** The leaf of every plan: reads a {@link RowSource}. */
final class SourceScan extends TableScan implements EnumerableRel {
  final RowSource source;

  SourceScan(RelOptCluster cluster, RelOptTable table, RowSource source) {
    super(cluster, cluster.traitSetOf(EnumerableConvention.INSTANCE), List.of(), table);
    this.source = source;
  }

  SourceScan with(RowSource other) {
    return new SourceScan(getCluster(), table, other);
  }

  @Override
  public RelDataType deriveRowType() {
    return SqlTypes.rowType(source.columns(), getCluster().getTypeFactory());
  }

  /** Also what tells two scans of one table apart for the planner. */
  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("columns", getRowType().getFieldNames())
        .itemIf("where", source.describeRestrictions(), !source.restrictions().isEmpty());
  }

  /** Calcite's field trimmer asks for this. */
  @Override
  public RelNode project(ImmutableBitSet used, Set<RelDataTypeField> extra, RelBuilder builder) {
    return used.isEmpty() || source.counted() || !extra.isEmpty()
        ? super.project(used, extra, builder)
        : with(source.choose(used.asList(), false));
  }

  @Override
  public EnumerableRel.Result implement(
      EnumerableRelImplementor implementor, EnumerableRel.Prefer preference) {
    PhysType type =
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY);
    return implementor.result(
        type, Blocks.toBlock(Expressions.call(implementor.stash(source, RowSource.class), "rows")));
  }
}
