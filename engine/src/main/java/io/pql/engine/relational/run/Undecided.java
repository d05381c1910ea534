package io.pql.engine.relational.run;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Scratch;
import io.pql.engine.expr.Slots;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.PickedRows;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * Computes each operand only for the rows that those before it have left undecided. That is what
 * lets a condition guard a division, or spare a subquery.
 */
abstract class Undecided implements Evaluator {
  final List<Evaluator> operands;
  final Scratch scratch;
  private final PickedRows picked;

  /** The places of the rows that are undecided. */
  int[] open = {};

  private Undecided(List<Evaluator> operands, Workspace workspace) {
    this.operands = operands;
    this.scratch = workspace.scratch();
    this.picked = new PickedRows(workspace.dictionaries());
  }

  /** Takes the values of an operand at the open rows, and returns how many of those stay open. */
  abstract int decide(int operand, Vector values, int count, Batch rows, Vector out);

  void start(int count, Vector out) {
    Arrays.fill(out.kinds, 0, count, Kinds.NULL);
  }

  int step() {
    return 1;
  }

  @Override
  public final void evaluate(Frame frame, Vector out) {
    int count = frame.size();
    open = Slots.reserve(open, count);
    for (int i = 0; i < count; i++) {
      open[i] = i;
    }
    start(count, out);
    for (int operand = 0; operand < operands.size() && count > 0; operand += step()) {
      Vector values = valuesAt(operand, (Batch) frame, open, count);
      count = decide(operand, values, count, (Batch) frame, out);
      scratch.release(values);
    }
  }

  final Vector valuesAt(int operand, Batch rows, int[] places, int count) {
    return scratch.evaluate(
        operands.get(operand), count == rows.size() ? rows : picked.pick(rows, places, 0, count));
  }

  /** AND or OR. */
  static final class Connective extends Undecided {
    private final long decisive;
    private final boolean nullDecides;

    /** If {@code onlyTruth}, it may give unknown for false. */
    Connective(boolean isOr, boolean onlyTruth, List<Evaluator> operands, Workspace workspace) {
      super(operands, workspace);
      this.decisive = isOr ? 1 : 0;
      this.nullDecides = onlyTruth && !isOr;
    }

    @Override
    void start(int count, Vector out) {
      Arrays.fill(out.kinds, 0, count, Kinds.BOOLEAN);
      Arrays.fill(out.bits, 0, count, 1 - decisive);
    }

    @Override
    int decide(int operand, Vector values, int count, Batch rows, Vector out) {
      int left = 0;
      for (int i = 0; i < count; i++) {
        int place = open[i];
        open[left] = place;
        if (values.kinds[i] != Kinds.BOOLEAN) {
          out.kinds[place] = Kinds.NULL;
          left += nullDecides ? 0 : 1;
        } else if (values.bits[i] == decisive) {
          out.set(place, Kinds.BOOLEAN, decisive);
        } else {
          left++;
        }
      }
      return left;
    }
  }

  /** COALESCE. */
  static final class FirstPresent extends Undecided {
    FirstPresent(List<Evaluator> operands, Workspace workspace) {
      super(operands, workspace);
    }

    @Override
    int decide(int operand, Vector values, int count, Batch rows, Vector out) {
      int left = 0;
      for (int i = 0; i < count; i++) {
        if (values.isNull(i)) {
          open[left++] = open[i];
        } else {
          out.copy(open[i], values, i);
        }
      }
      return left;
    }
  }

  /** CASE. */
  static final class Choice extends Undecided {
    private int[] chosen = {};

    Choice(List<Evaluator> operands, Workspace workspace) {
      super(operands, workspace);
    }

    @Override
    int step() {
      return 2;
    }

    @Override
    int decide(int operand, Vector values, int count, Batch rows, Vector out) {
      if (operand == operands.size() - 1) {
        scatter(values, open, count, out);
        return 0;
      }
      chosen = Slots.reserve(chosen, count);
      int left = 0;
      for (int i = 0; i < count; i++) {
        if (values.isTrue(i)) {
          chosen[i - left] = open[i];
        } else {
          open[left++] = open[i];
        }
      }
      if (left < count) {
        Vector results = valuesAt(operand + 1, rows, chosen, count - left);
        scatter(results, chosen, count - left, out);
        scratch.release(results);
      }
      return left;
    }

    private static void scatter(Vector values, int[] places, int count, Vector out) {
      for (int i = 0; i < count; i++) {
        out.copy(places[i], values, i);
      }
    }
  }
}
