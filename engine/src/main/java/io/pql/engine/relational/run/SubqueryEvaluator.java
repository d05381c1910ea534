package io.pql.engine.relational.run;

import io.pql.engine.EngineException;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Scratch;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.RowOperator;
import io.pql.engine.relational.Expr.Subquery;
import io.pql.engine.relational.Optimizer;
import io.pql.engine.relational.Symbol;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a subquery once for each combination of the outer values that it uses. */
final class SubqueryEvaluator implements Evaluator {
  private static final int MOST_REMEMBERED = 1 << 14;

  private final Subquery subquery;
  private final List<Evaluator> operands;
  private final Pass pass;
  private final Vector[] slots;
  private final Vector[] values;
  private final GroupOperator known;
  private final int[] places = new int[Rows.BATCH];
  private final SubqueryValues found;
  private Vector answers;
  private int answered;
  private @Nullable RowOperator rows;
  private boolean hasFound;

  SubqueryEvaluator(Subquery subquery, List<Evaluator> operands, Pass outer) {
    this.subquery = subquery;
    this.operands = operands;
    this.pass = outer.binding(subquery.outer());
    this.slots = pass.slots(subquery.outer());
    this.values = new Vector[operands.size()];
    this.known = new GroupOperator(values.length, pass.workspace().dictionaries());
    this.found = new SubqueryValues(pass.workspace());
    this.answers = pass.newVector(0);
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    if (subquery.use() == Subquery.Use.IN && slots.length == 0) {
      collect();
      operands.get(0).evaluate(frame, out);
      for (int i = 0; i < frame.size(); i++) {
        found.test(out, i);
      }
      return;
    }
    Scratch scratch = pass.workspace().scratch();
    Arrays.setAll(values, k -> scratch.evaluate(operands.get(k), frame));
    // Some are unanswered if the last batch failed.
    if (answered > MOST_REMEMBERED || answered < known.size()) {
      known.clear();
      answered = 0;
    }
    known.assign(values, frame.size(), places, 0);
    answers = answers.withCapacity(known.size());
    for (int i = 0; i < frame.size(); i++) {
      if (places[i] == answered) {
        answer(i);
        answered++;
      }
    }
    out.gather(0, answers, places, 0, frame.size());
    Arrays.stream(values).forEach(scratch::release);
  }

  private void answer(int row) {
    for (int s = 0; s < slots.length; s++) {
      slots[s].copy(0, values[values.length - slots.length + s], row);
    }
    switch (subquery.use()) {
      case EXISTS -> answers.setBoolean(answered, start().next() != null);
      case VALUE -> readOnly(start());
      case IN -> {
        hasFound = false;
        collect();
        answers.copy(answered, values[0], row);
        found.test(answers, answered);
      }
    }
  }

  private RowOperator start() {
    if (rows == null) {
      // Only now, since many subqueries are branches that no row takes.
      Symbol column = subquery.column();
      rows =
          new PlanCompiler(pass)
              .exactly(
                  Optimizer.optimize(subquery.plan()), column == null ? List.of() : List.of(column))
              .rows();
    }
    pass.execution().cancellation().check();
    rows.open();
    return rows;
  }

  private void readOnly(RowOperator run) {
    Batch first = run.next();
    if (first == null) {
      answers.setNull(answered);
      return;
    }
    answers.copy(answered, first.column(0), 0);
    if (first.size() > 1 || run.next() != null) {
      throw new EngineException(
          EngineException.Kind.BAD_VALUE,
          "a subquery that stands for a value gives more than one row");
    }
  }

  private void collect() {
    if (!hasFound) {
      found.replace(start());
      hasFound = true;
    }
  }
}
