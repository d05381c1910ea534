package io.pql.engine.exec;

import io.pql.engine.Execution;
import io.pql.engine.analysis.Field;
import io.pql.engine.analysis.Plan;
import io.pql.engine.eval.KeyEncoder;
import java.util.BitSet;

/** Finds the groups whose members differ in an attribute that is read of the group as a whole. */
final class Agreement {
  private final Plan plan;
  private final Execution execution;

  Agreement(Plan plan, Execution execution) {
    this.plan = plan;
    this.execution = execution;
  }

  /** Whether the members of a node have different values of a field. Warns if so. */
  boolean differs(Field field, Nodes nodes, int node) {
    if (!nodes.differing.computeIfAbsent(field, unused -> differing(field, nodes)).get(node)) {
      return false;
    }
    execution.warn(
        field.label()
            + " is null for groups whose members differ in it; add "
            + field.spelling()
            + " to group by, or aggregate it");
    return true;
  }

  boolean isCertain(Field field) {
    return !plan.unsettled().contains(field);
  }

  private BitSet differing(Field field, Nodes nodes) {
    int[] keys =
        new KeyEncoder(plan.data(), field)
            .encode(nodes.members, nodes.start(nodes.size()), execution.cancellation());
    BitSet differing = new BitSet();
    for (int node = 0; node < nodes.size(); node++) {
      for (int at = nodes.start(node) + 1; at < nodes.start(node + 1); at++) {
        if (keys[at] != keys[at - 1]) {
          differing.set(node);
        }
      }
    }
    return differing;
  }
}
