package io.pql.engine.language.pql;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Evaluator;
import io.pql.engine.expr.Frame;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.expr.Worker;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Tests a condition that relates a component to hoisted ones, by trying their {@link Witnesses}.
 */
final class WitnessSearch implements Frame {
  /**
   * A condition's witnesses, which the searches of all threads share.
   *
   * @param tracesOfLog all traces if no {@code ^^e} is read; otherwise those that have no event to
   *     stand for them
   */
  record Picked(Witnesses eventsOfTrace, Witnesses eventsOfLog, Witnesses tracesOfLog) {
    static Picked of(Conjunct conjunct, Worker worker) {
      Dataset data = worker.data();
      Term term = conjunct.term();
      boolean readsEventsOfLog = conjunct.uses(Variable.EVENT_OF_LOG.bit());
      BitSet traces = all(data, Scope.TRACE, conjunct.uses(Conjunct.LOG_WITNESS));
      return new Picked(
          new Witnesses(
              term,
              Conjunct.TRACE_WITNESS,
              Scope.TRACE,
              Scope.EVENT,
              all(data, Scope.EVENT, conjunct.uses(Conjunct.TRACE_WITNESS)),
              worker),
          new Witnesses(
              term,
              Conjunct.LOG_WITNESS,
              Scope.LOG,
              Scope.EVENT,
              all(data, Scope.EVENT, readsEventsOfLog),
              worker),
          new Witnesses(
              term,
              Conjunct.LOG_WITNESS,
              Scope.LOG,
              Scope.TRACE,
              readsEventsOfLog ? TreeFilter.childless(data, Scope.TRACE, traces) : traces,
              worker));
    }

    private static BitSet all(Dataset data, Scope scope, boolean wanted) {
      BitSet rows = new BitSet();
      rows.set(0, wanted ? data.size(scope) : 0);
      return rows;
    }
  }

  private final Dataset data;
  private final Cancellation cancellation;
  private final Conjunct conjunct;
  private final Evaluator test;
  private final Vector results;
  private final Rows[] bindings = new Rows[Variable.values().length];

  private final Witnesses eventsOfTrace;
  private final Witnesses eventsOfLog;
  private final Witnesses tracesOfLog;

  private final BitSet passed = new BitSet();
  private Scope subject = Scope.LOG;
  private int witnessTrace;

  WitnessSearch(Conjunct conjunct, Picked picked, Worker worker) {
    this.data = worker.data();
    this.conjunct = conjunct;
    this.cancellation = worker.cancellation();
    this.test = worker.compile(conjunct.term());
    this.results = data.newVector(Rows.BATCH);
    Arrays.setAll(bindings, unused -> new Rows());
    this.eventsOfTrace = picked.eventsOfTrace;
    this.eventsOfLog = picked.eventsOfLog;
    this.tracesOfLog = picked.tracesOfLog;
  }

  /** Drops the rows for which no witnesses make the condition true. */
  void retain(Scope scope, BitSet rows) {
    subject = scope;
    passed.clear();
    int log = 0;
    int trace = 0;
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      log = scope == Scope.LOG ? row : Dataset.owner(data.firstRows(scope), row, log);
      trace =
          scope == Scope.EVENT
              ? Dataset.owner(data.starts(Scope.TRACE, scope), row, trace)
              : scope == Scope.TRACE ? row : Rows.MISSING;
      tryWitnesses(row, log, trace, scope == Scope.EVENT ? row : Rows.MISSING);
    }
    flush();
    rows.and(passed);
  }

  private void tryWitnesses(int row, int log, int trace, int event) {
    int near = trace == Rows.MISSING ? 0 : eventsOfTrace.count(trace);
    int farEvents = eventsOfLog.count(log);
    int far = farEvents + tracesOfLog.count(log);
    // A missing witness stands in only where there is no real one, not where none qualified.
    if ((near == 0 && conjunct.uses(Conjunct.TRACE_WITNESS) && hasChildren(Scope.TRACE, trace))
        || (far == 0 && conjunct.uses(Conjunct.LOG_WITNESS) && hasChildren(Scope.LOG, log))) {
      return;
    }
    for (int j = 0; j < Math.max(1, far); j++) {
      int farEvent = j < farEvents ? eventsOfLog.get(log, j) : Rows.MISSING;
      int farTrace =
          j < farEvents
              ? traceOf(farEvent)
              : j < far ? tracesOfLog.get(log, j - farEvents) : Rows.MISSING;
      for (int i = 0; i < Math.max(1, near); i++) {
        rows(Variable.LOG).add(log);
        rows(Variable.TRACE).add(trace);
        rows(Variable.EVENT).add(event);
        rows(Variable.EVENT_OF_TRACE).add(i < near ? eventsOfTrace.get(trace, i) : Rows.MISSING);
        rows(Variable.TRACE_OF_LOG).add(farTrace);
        rows(Variable.EVENT_OF_LOG).add(farEvent);
        if (size() == Rows.BATCH) {
          flush();
          if (passed.get(row)) {
            return;
          }
        }
      }
    }
  }

  private boolean hasChildren(Scope scope, int row) {
    int[] starts = data.starts(scope, scope.child());
    return row != Rows.MISSING && starts[row] < starts[row + 1];
  }

  private int traceOf(int event) {
    witnessTrace = Dataset.owner(data.starts(Scope.TRACE, Scope.EVENT), event, witnessTrace);
    return witnessTrace;
  }

  private void flush() {
    cancellation.check();
    test.evaluate(this, results);
    Rows subjects = rows(Variable.of(subject, 0));
    for (int i = 0; i < size(); i++) {
      if (results.isTrue(i)) {
        passed.set(subjects.get(i));
      }
    }
    for (Rows rows : bindings) {
      rows.clear();
    }
  }

  @Override
  public int size() {
    return bindings[0].size();
  }

  @Override
  public Rows rows(Variable variable) {
    return bindings[variable.ordinal()];
  }
}
