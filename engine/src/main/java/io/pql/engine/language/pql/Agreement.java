package io.pql.engine.language.pql;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.FieldKeys;
import java.util.BitSet;

/** Finds the groups whose members differ in an attribute that is read of the group as a whole. */
final class Agreement {
  private final PqlPlan plan;
  private final Worker worker;

  Agreement(PqlPlan plan, Worker worker) {
    this.plan = plan;
    this.worker = worker;
  }

  /** Whether the members of a node have different values of a field. Warns if so. */
  boolean differs(Field field, Nodes nodes, int node) {
    if (!nodes.differing.computeIfAbsent(field, unused -> differing(field, nodes)).get(node)) {
      return false;
    }
    worker
        .execution()
        .warn(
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
    int[] keys = new FieldKeys(field, worker).of(nodes.members, nodes.start(nodes.size()));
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
