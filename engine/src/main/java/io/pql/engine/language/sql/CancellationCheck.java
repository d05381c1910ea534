package io.pql.engine.language.sql;

import io.pql.engine.Cancellation;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;

/**
 * Polls for cancellation on each row. Scans poll too, but a join can run for hours between their
 * rows.
 */
final class CancellationCheck extends SingleRel implements EnumerableRel {
  private final Cancellation cancellation;

  private CancellationCheck(RelNode input, Cancellation cancellation) {
    super(input.getCluster(), input.getTraitSet(), input);
    this.cancellation = cancellation;
  }

  /** The plan with a check before and after each operator of two inputs. */
  static EnumerableRel aroundJoins(RelNode plan, Cancellation cancellation) {
    boolean joins = plan instanceof BiRel;
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : plan.getInputs()) {
      RelNode checked = aroundJoins(input, cancellation);
      inputs.add(joins ? new CancellationCheck(checked, cancellation) : checked);
    }
    RelNode copy = inputs.isEmpty() ? plan : plan.copy(plan.getTraitSet(), inputs);
    return joins ? new CancellationCheck(copy, cancellation) : (EnumerableRel) copy;
  }

  @Override
  public EnumerableRel.Result implement(
      EnumerableRelImplementor implementor, EnumerableRel.Prefer preference) {
    EnumerableRel.Result rows =
        implementor.visitChild(this, 0, (EnumerableRel) getInput(), preference);
    BlockBuilder block = new BlockBuilder();
    block.add(
        Expressions.return_(
            null,
            Expressions.call(
                SqlRuntime.class,
                "checked",
                block.append("rows", rows.block),
                implementor.stash(cancellation, Cancellation.class))));
    return implementor.result(rows.physType, block.toBlock());
  }
}
