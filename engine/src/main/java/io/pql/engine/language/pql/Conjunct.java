package io.pql.engine.language.pql;

import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.grammar.Operator;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * A part of a where condition that shares no hoisted variable with the rest, so holds by itself.
 */
record Conjunct(Term term, int variables) {
  static final int TRACE_WITNESS = Variable.EVENT_OF_TRACE.bit();

  /** One witness, since {@code ^^e} is an event of {@code ^t}. */
  static final int LOG_WITNESS = Variable.TRACE_OF_LOG.bit() | Variable.EVENT_OF_LOG.bit();

  /** The independent parts of a condition, those about the highest scope first. */
  static List<Conjunct> split(Term condition) {
    List<Term> terms = new ArrayList<>();
    flatten(condition, terms);
    boolean linked = false;
    for (Term term : terms) {
      linked |= (term.variables() & TRACE_WITNESS) != 0 && (term.variables() & LOG_WITNESS) != 0;
    }
    // One part for each scope of the terms that hoist nothing, then one for each witness.
    Map<Scope, List<Term>> plain = new EnumMap<>(Scope.class);
    List<Term> ofTraceWitness = new ArrayList<>();
    List<Term> ofLogWitness = new ArrayList<>();
    for (Term term : terms) {
      Conjunct alone = new Conjunct(term, term.variables());
      if (alone.uses(TRACE_WITNESS) || (linked && alone.uses(LOG_WITNESS))) {
        ofTraceWitness.add(term);
      } else if (alone.uses(LOG_WITNESS)) {
        ofLogWitness.add(term);
      } else {
        plain.putIfAbsent(alone.subject(), new ArrayList<>());
        plain.get(alone.subject()).add(term);
      }
    }
    List<List<Term>> parts = new ArrayList<>(plain.values());
    parts.add(ofTraceWitness);
    parts.add(ofLogWitness);
    List<Conjunct> conjuncts = new ArrayList<>();
    for (List<Term> part : parts) {
      if (!part.isEmpty()) {
        Term term = part.size() == 1 ? part.get(0) : new Term.Logical(Operator.AND, part);
        conjuncts.add(new Conjunct(term, term.variables()));
      }
    }
    conjuncts.sort(Comparator.comparing(Conjunct::subject));
    return conjuncts;
  }

  private static void flatten(Term condition, List<Term> terms) {
    if (condition instanceof Term.Logical chain && chain.operator() == Operator.AND) {
      for (Term operand : chain.operands()) {
        flatten(operand, terms);
      }
    } else {
      terms.add(condition);
    }
  }

  boolean uses(int set) {
    return (variables & set) != 0;
  }

  /** The scope of the components that it keeps or drops. */
  Scope subject() {
    return uses(Variable.EVENT.bit())
        ? Scope.EVENT
        : uses(Variable.TRACE.bit() | TRACE_WITNESS) ? Scope.TRACE : Scope.LOG;
  }

  /** The lowest scope that it reads. */
  Scope deepest() {
    if (uses(Variable.EVENT.bit() | TRACE_WITNESS | Variable.EVENT_OF_LOG.bit())) {
      return Scope.EVENT;
    }
    return uses(Variable.TRACE.bit() | LOG_WITNESS) ? Scope.TRACE : Scope.LOG;
  }

  /** Whether all its variables lie on one path from log to event, so that one scan answers it. */
  boolean isOnOnePath() {
    return uses(LOG_WITNESS)
        ? subject() == Scope.LOG
        : !uses(TRACE_WITNESS) || subject() == Scope.TRACE;
  }
}
