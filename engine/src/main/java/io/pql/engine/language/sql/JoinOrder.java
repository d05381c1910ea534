package io.pql.engine.language.sql;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelHomogeneousShuttle;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.mapping.Mappings;

/**
 * Keeps inner joins in the order written, except that a table waits until a condition ties it to
 * those before it. Otherwise {@code FROM events, variants, traces} would multiply the first two.
 */
final class JoinOrder extends RelHomogeneousShuttle {
  /** An input of the joins, and the places of its fields in their row. */
  private record Input(RelNode rows, ImmutableBitSet fields) {}

  private final RelBuilder builder;

  JoinOrder(RelBuilder builder) {
    this.builder = builder;
  }

  @Override
  public RelNode visit(RelNode node) {
    RelNode visited = super.visit(node);
    List<Input> written = new ArrayList<>();
    List<RexNode> conditions = new ArrayList<>();
    flatten(visited, 0, written, conditions);
    List<Input> tied = inTiedOrder(written, conditions);
    if (tied.equals(written)) {
      return visited;
    }
    List<Integer> oldPlaces = new ArrayList<>();
    for (Input input : tied) {
      builder.push(input.rows());
      if (!oldPlaces.isEmpty()) {
        builder.join(JoinRelType.INNER, builder.literal(true));
      }
      oldPlaces.addAll(input.fields().asList());
    }
    Mappings.TargetMapping toNewPlaces = Mappings.target(oldPlaces, oldPlaces.size());
    return builder
        .filter(RexUtil.apply(toNewPlaces, conditions))
        .project(builder.fields(toNewPlaces), visited.getRowType().getFieldNames())
        .build();
  }

  private static void flatten(
      RelNode node, int firstField, List<Input> inputs, List<RexNode> conditions) {
    if (node instanceof Join join
        && join.getJoinType() == JoinRelType.INNER
        && join.getVariablesSet().isEmpty()) {
      flatten(join.getLeft(), firstField, inputs, conditions);
      flatten(join.getRight(), firstField + width(join.getLeft()), inputs, conditions);
      conditions.addAll(RelOptUtil.conjunctions(RexUtil.shift(join.getCondition(), firstField)));
    } else {
      inputs.add(new Input(node, ImmutableBitSet.range(firstField, firstField + width(node))));
    }
  }

  private static int width(RelNode node) {
    return node.getRowType().getFieldCount();
  }

  private static List<Input> inTiedOrder(List<Input> written, List<RexNode> conditions) {
    List<ImmutableBitSet> ties = conditions.stream().map(RelOptUtil.InputFinder::bits).toList();
    List<Input> waiting = new ArrayList<>(written);
    List<Input> order = new ArrayList<>();
    ImmutableBitSet joined = ImmutableBitSet.of();
    while (!waiting.isEmpty()) {
      ImmutableBitSet before = joined;
      Input next =
          waiting.stream()
              .filter(
                  input ->
                      ties.stream()
                          .anyMatch(
                              tie -> tie.intersects(before) && tie.intersects(input.fields())))
              .findFirst()
              .orElse(waiting.get(0));
      waiting.remove(next);
      order.add(next);
      joined = joined.union(next.fields());
    }
    return order;
  }
}
