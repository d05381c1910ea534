package io.pql.engine.tables;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Variable;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Numbers that follow from where a row stands: the id of its trace or log, or its own. */
final class Positions implements Evaluator {
  private final Variable variable;
  private final int @Nullable [] starts;
  private final int @Nullable [] ids;
  private int owner;

  /** {@code ids} has the id of each row of {@code idScope}; null if they simply count from 1. */
  Positions(Dataset data, Scope rows, Scope idScope, int @Nullable [] ids) {
    this.variable = Variable.of(rows, 0);
    this.starts = idScope == rows ? null : data.starts(idScope, rows);
    this.ids = ids;
  }

  /** The rows must be consecutive, as those of a scan are. */
  @Override
  public void evaluate(Frame frame, Vector out) {
    int size = frame.size();
    int first = frame.rows(variable).get(0);
    long[] bits = out.bits;
    Arrays.fill(out.kinds, 0, size, Kinds.INT);
    if (starts == null) {
      for (int i = 0; i < size; i++) {
        bits[i] = first + i + 1L;
      }
    } else {
      // Marks where each owner starts and sums the marks: short runs would defeat branch
      // prediction.
      owner = Dataset.owner(starts, first, owner);
      Arrays.fill(bits, 0, size, 0);
      long id = owner + 1L;
      for (; starts[owner + 1] < first + size; owner++) {
        bits[starts[owner + 1] - first]++;
      }
      for (int i = 0; i < size; i++) {
        id += bits[i];
        bits[i] = id;
      }
    }
    for (int i = 0; ids != null && i < size; i++) {
      bits[i] = ids[(int) bits[i] - 1];
    }
  }
}
