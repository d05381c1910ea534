package io.pql.engine.relational.run;

import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.JoinKeys;
import io.pql.engine.operator.stream.RowOperator;
import io.pql.engine.operator.stream.SpilledIndex;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.value.Vector;
import org.jspecify.annotations.Nullable;

/** The values of a subquery that IN looks among. Those that do not fit the heap are on disk. */
final class SubqueryValues {
  private final Workspace workspace;
  private final Workspace.Account account;
  private final ValueSet held;
  private final Vector[] wanted = new Vector[1];
  private @Nullable SpilledIndex others;

  SubqueryValues(Workspace workspace) {
    this.workspace = workspace;
    this.account = workspace.account("a subquery");
    this.held = new ValueSet(workspace.dictionaries());
  }

  /** Becomes the values of an open operator's only column. */
  void replace(RowOperator rows) {
    held.clear();
    if (others != null) {
      others.close();
      others = null;
    }
    for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
      held.add(batch.column(0), batch.size());
      // Growing the set needs the old and the new at once.
      if (account.mustSpill(2 * held.bytes())) {
        account.hold(held.bytes());
        spill(rows);
        return;
      }
    }
  }

  private void spill(RowOperator rest) {
    others = SpilledIndex.of(rest, JoinKeys.of(0), workspace);
    wanted[0] = new Vector(1, workspace.dictionaries());
    wanted[0].setNull(0);
    if (others.has(wanted, 0)) {
      held.add(wanted[0], 1);
    }
  }

  /** Replaces a value by whether it is among these. */
  void test(Vector vector, int i) {
    wanted[0] = vector;
    if (others != null && !vector.isNull(i) && others.has(wanted, i)) {
      vector.setBoolean(i, true);
    } else {
      held.test(vector, i);
    }
  }
}
