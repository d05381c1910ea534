package io.pql.engine.relational.run;

import io.pql.engine.EngineException;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Scratch;
import io.pql.engine.expr.Slots;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.PickedRows;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.LongIntMap;
import io.pql.engine.value.Vector;

/**
 * An expression of one column of text, computed once for each entry of a dictionary that occurs.
 */
final class PerText implements Evaluator {
  /** A column with more texts than this repeats too few of them to be worth the memory. */
  private static final int MOST_REMEMBERED = 1 << 15;

  private static final long NULL_KEY = -2;

  private final int column;
  private final Evaluator expression;
  private final Scratch scratch;
  private final PickedRows picked;
  private final LongIntMap known = new LongIntMap();
  private Vector results;
  private int[] places = {};
  private int[] missing = {};
  private int size;

  PerText(int column, Evaluator expression, Workspace workspace) {
    this.column = column;
    this.expression = expression;
    this.scratch = workspace.scratch();
    this.picked = new PickedRows(workspace.dictionaries());
    this.results = scratch.newVector(0);
  }

  @Override
  public void evaluate(Frame frame, Vector out) {
    Batch rows = (Batch) frame;
    Vector texts = rows.column(column);
    if (size > MOST_REMEMBERED || texts.hasObjects()) {
      expression.evaluate(rows, out);
      return;
    }
    places = Slots.reserve(places, rows.size());
    missing = Slots.reserve(missing, rows.size());
    int count = 0;
    for (int i = 0; i < rows.size(); i++) {
      long key = texts.kinds[i] == Kinds.STRING ? texts.bits[i] : NULL_KEY;
      places[i] = known.get(key);
      if (places[i] == LongIntMap.ABSENT) {
        places[i] = size + count;
        known.put(key, places[i]);
        missing[count++] = i;
      }
      i = known.getNear(texts, Kinds.STRING, i + 1, rows.size(), places, 0) - 1;
    }
    if (count > 0) {
      learn(rows, count);
    }
    out.gather(0, results, places, 0, rows.size());
  }

  private void learn(Batch rows, int count) {
    try {
      Vector values = scratch.evaluate(expression, picked.pick(rows, missing, 0, count));
      results = results.withCapacity(size + count);
      results.copyRange(size, values, count);
      size += count;
      scratch.release(values);
    } catch (EngineException e) {
      // The rows may be tried again one by one, and must not find the results that were promised.
      known.clear();
      size = 0;
      throw e;
    }
  }
}
