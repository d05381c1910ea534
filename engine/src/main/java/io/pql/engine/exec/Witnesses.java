package io.pql.engine.exec;

import io.pql.engine.Cancellation;
import io.pql.engine.analysis.Term;
import io.pql.engine.analysis.Variable;
import io.pql.engine.eval.Evaluator;
import io.pql.engine.eval.Rows;
import io.pql.engine.eval.ScanFrame;
import io.pql.engine.eval.Selection;
import io.pql.engine.eval.TermCompiler;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.IntList;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.SequenceIds;
import io.pql.engine.value.ValueIds;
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
      Dataset data,
      Term condition,
      int witness,
      Scope owner,
      Scope scope,
      BitSet candidates,
      TermCompiler compiler,
      Cancellation cancellation) {
    starts = new int[data.size(owner) + 1];
    Parts parts = new Parts(condition, witness, owner);
    BitSet qualified =
        Selection.passing(
            data,
            scope,
            candidates,
            compiler.compile(new Term.Logical(Operator.AND, parts.required)),
            cancellation);
    Picker picker = new Picker(data, parts, compiler);
    ScanFrame frame = new ScanFrame(data, scope);
    for (int from = 0; frame.fill(qualified, from); from = frame.end()) {
      cancellation.check();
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
    private final ValueIds valueIds;
    private final SequenceIds pairs = new SequenceIds();
    private final int[] pair = new int[2];
    private final int[] classes = new int[Rows.BATCH];
    private final Vector values;

    // For each class of interchangeable witnesses: where in `rows` it last got a place, and its
    // least and greatest ordered value so far.
    private final IntList places = new IntList();
    private Vector extremes;

    private int owner = -1;
    private int ownerStart;

    Picker(Dataset data, Parts parts, TermCompiler compiler) {
      for (Term term : parts.exact) {
        exact.add(compiler.compile(term));
      }
      ordered = parts.ordered.isEmpty() ? null : compiler.compile(parts.ordered.get(0));
      valueIds = new ValueIds(data.dictionaries());
      values = data.newVector(Rows.BATCH);
      extremes = data.newVector(0);
    }

    void pick(ScanFrame frame, Variable ownerVariable) {
      Arrays.fill(classes, -1);
      for (Evaluator part : exact) {
        part.evaluate(frame, values);
        for (int i = 0; i < frame.size(); i++) {
          refine(i, valueIds.idOf(values, i));
        }
      }
      if (ordered != null) {
        ordered.evaluate(frame, values);
        for (int i = 0; i < frame.size(); i++) {
          refine(i, values.kinds[i]);
        }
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

    private void refine(int i, int by) {
      pair[0] = classes[i];
      pair[1] = by;
      classes[i] = pairs.idOf(pair, 0, 2);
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
