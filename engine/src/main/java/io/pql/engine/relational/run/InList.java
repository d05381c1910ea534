package io.pql.engine.relational.run;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.value.Vector;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Whether a value is one of some constants. */
final class InList implements Evaluator {
  private final Evaluator wanted;
  private final Deque<Evaluator> unread;
  private final ValueSet constants;
  private final Vector constant;

  InList(Evaluator wanted, List<Evaluator> constants, Workspace workspace) {
    this.wanted = wanted;
    this.unread = new ArrayDeque<>(constants);
    this.constants = new ValueSet(workspace.dictionaries());
    this.constant = new Vector(1, workspace.dictionaries());
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    for (; !unread.isEmpty(); unread.pop()) {
      unread.element().evaluate(Batch.oneRow(), constant);
      constants.add(constant, 1);
    }
    wanted.evaluate(frame, out);
    for (int i = 0; i < frame.size(); i++) {
      constants.test(out, i);
    }
  }
}
