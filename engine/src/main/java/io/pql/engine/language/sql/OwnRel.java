package io.pql.engine.language.sql;

import io.pql.engine.relational.Plan;
import io.pql.engine.relational.Symbol;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.util.ImmutableBitSet;

/** A step of the algebra that Calcite has no node for, or none that it leaves alone. */
final class OwnRel extends AbstractRelNode {
  /** What the step does. */
  sealed interface Role {}

  /** Reads a table, or the result of another language. */
  record Source(Function<List<Symbol>, Plan> plan) implements Role {}

  /** Gives its input the name by which subqueries refer to its columns. */
  record Named(SqlValidatorNamespace table) implements Role {}

  /** Groups by each of some sets, which may repeat. */
  record Grouped(
      ImmutableBitSet keys,
      List<ImmutableBitSet> sets,
      List<org.apache.calcite.rel.core.AggregateCall> calls)
      implements Role {}

  /** VALUES. */
  record Listed(List<List<RexNode>> rows) implements Role {}

  /** UNNEST. */
  record Unnested(List<RexNode> collections, boolean withOrdinality) implements Role {}

  /** Its inputs are the seed and the step. */
  record Recursive(SqlWithItem item, boolean distinct) implements Role {}

  /** Where the step of a recursion reads that recursion. */
  record LastRound(SqlWithItem item) implements Role {}

  final Role role;
  private final List<RelNode> inputs;

  OwnRel(RelOptCluster cluster, RelDataType type, Role role, List<RelNode> inputs) {
    super(cluster, cluster.traitSet());
    this.rowType = type;
    this.role = role;
    this.inputs = inputs;
  }

  @Override
  public List<RelNode> getInputs() {
    return inputs;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> others) {
    return new OwnRel(getCluster(), getRowType(), role, List.copyOf(others));
  }
}
