package io.pql.engine.language.pql;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.ScanFrame;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.FilterOperator;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import io.pql.grammar.Precedence;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * For each trace or log, the few of its rows that are worth trying as a hoisted variable.
 *
 * <p>A condition sees a witness only through the parts of it that read nothing else. Witnesses that
 * agree on all those parts are interchangeable, so one stands for them. Where a single value is
 * compared for order, as in {@code e:total < ^e:total}, the least and the greatest do.
 */
final class Witnesses {
  private final IntList rows = new IntList();
  private final int[] starts;

  /**
   * Picks among {@code candidates} of {@code scope}, within each row of {@code owner}.
   *
   * @param witness the variables that the candidates are for
   */
  Witnesses(
      Term condition, int witness, Scope owner, Scope scope, BitSet candidates, Worker worker) {
    Dataset data = worker.data();
    starts = new int[data.size(owner) + 1];
    Parts parts = new Parts(condition, witness, owner);
    BitSet qualified =
        new FilterOperator(worker.compile(new Term.Logical(Operator.AND, parts.required)), worker)
            .passing(data, scope, candidates);
    Picker picker = new Picker(parts, worker);
    ScanFrame frame = new ScanFrame(data, scope);
    for (int from = 0; frame.fill(qualified, from); from = frame.end()) {
      worker.cancellation().check();
      picker.pick(frame, Variable.of(owner, 0));
    }
    for (int i = 1; i < starts.length; i++) {
      starts[i] = Math.max(starts[i], starts[i - 1]);
    }
  }

  int count(int owner) {
    return starts[owner + 1] - starts[owner];
  }

  int get(int owner, int index) {
    return rows.get(starts[owner] + index);
  }

  /** The parts of a condition through which it sees a witness. */
  private static final class Parts {
    /** The conjuncts that no other witness can make up for. */
    final List<Term> required = new ArrayList<>();

    final List<Term> exact = new ArrayList<>();
    final List<Term> ordered = new ArrayList<>();
    private final int witness;
    private final int foreign;

    Parts(Term condition, int witness, Scope owner) {
      this.witness = witness;
      this.foreign = ~(witness | Variable.LOG.bit() | Variable.of(owner, 0).bit());
      find(condition, false);
      if (condition instanceof Term.Logical chain && chain.operator() == Operator.AND) {
        chain.operands().stream().filter(this::isOwn).forEach(required::add);
      }
      if (ordered.size() > 1) {
        exact.addAll(ordered);
        ordered.clear();
      }
    }

    private void find(Term term, boolean onlyOrderMatters) {
      if ((term.variables() & witness) == 0) {
        return;
      }
      if (isOwn(term)) {
        (onlyOrderMatters ? ordered : exact).add(term);
      } else if (term instanceof Term.Logical chain) {
        List<Term> own = new ArrayList<>();
        for (Term operand : chain.operands()) {
          if (isOwn(operand)) {
            own.add(operand);
          } else {
            find(operand, false);
          }
        }
        find(new Term.Logical(chain.operator(), own), false);
      } else {
        boolean keepsOrder =
            term instanceof Term.Binary binary
                && (isOrdering(binary.operator())
                    || (onlyOrderMatters
                        && binary.operator().precedence() == Precedence.SUM
                        && binary.kinds() == Kinds.mask(Kinds.FLOAT)));
        for (Term operand : term.operands()) {
          find(operand, keepsOrder);
        }
      }
    }

    private boolean isOwn(Term term) {
      return (term.variables() & foreign) == 0;
    }

    private static boolean isOrdering(Operator operator) {
      return operator.precedence() == Precedence.COMPARISON
          && operator != Operator.EQUAL
          && operator != Operator.NOT_EQUAL;
    }
  }

  private final class Picker {
    private final List<Evaluator> exact = new ArrayList<>();
    private final @Nullable Evaluator ordered;
    private final GroupOperator groups;
    private final Vector[] keys;
    private final int[] classes = new int[Rows.BATCH];
    private final Vector values;

    // For each class of interchangeable witnesses: where in `rows` it last got a place, and its
    // least and greatest ordered value so far.
    private final IntList places = new IntList();
    private Vector extremes;

    private int owner = -1;
    private int ownerStart;

    Picker(Parts parts, Worker worker) {
      for (Term term : parts.exact) {
        exact.add(worker.compile(term));
      }
      ordered = parts.ordered.isEmpty() ? null : worker.compile(parts.ordered.get(0));
      // Parts are numbered two at a time, the classes so far and the next, to bound the buffers.
      groups = new GroupOperator(2, worker.data().dictionaries());
      values = worker.data().newVector(Rows.BATCH);
      keys =
          new Vector[] {worker.data().newVector(Rows.BATCH), worker.data().newVector(Rows.BATCH)};
      extremes = worker.data().newVector(0);
    }

    void pick(ScanFrame frame, Variable ownerVariable) {
      Arrays.fill(classes, -1);
      for (Evaluator part : exact) {
        part.evaluate(frame, keys[1]);
        refine(frame.size());
      }
      if (ordered != null) {
        ordered.evaluate(frame, values);
        for (int i = 0; i < frame.size(); i++) {
          keys[1].set(i, Kinds.INT, values.kinds[i]);
        }
        refine(frame.size());
      }
      Rows owners = frame.rows(ownerVariable);
      for (int i = 0; i < frame.size(); i++) {
        if (owners.get(i) != owner) {
          owner = owners.get(i);
          ownerStart = rows.size();
        }
        consider(frame.rows().get(i), classes[i] + 1, i);
        starts[owner + 1] = rows.size();
      }
    }

    /** Splits the classes so far by the values in the second key. */
    private void refine(int count) {
      for (int i = 0; i < count; i++) {
        keys[0].set(i, Kinds.INT, classes[i]);
      }
      groups.assign(keys, count, classes, 0);
    }

    private void consider(int row, int type, int i) {
      while (places.size() <= type) {
        places.add(-1);
      }
      int place = places.get(type);
      boolean isNew = place < ownerStart;
      if (isNew) {
        place = rows.size();
        places.array()[type] = place;
        rows.add(row);
      }
      if (ordered == null) {
        return;
      }
      if (isNew) {
        rows.add(row);
        extremes = extremes.withCapacity(2 * type + 2);
      }
      for (int end = 0; end < 2; end++) {
        if (isNew || Values.compare(values, i, extremes, 2 * type + end) * (2 * end - 1) > 0) {
          extremes.copy(2 * type + end, values, i);
          rows.array()[place + end] = row;
        }
      }
    }
  }
}
