package io.pql.engine.expr;

import io.pql.grammar.Scope;

/** The components that an attribute can be read from. Hoisting brings in the last three. */
public enum Variable {
  LOG(Scope.LOG),
  TRACE(Scope.TRACE),
  EVENT(Scope.EVENT),
  /** {@code ^e}: some event of the trace. */
  EVENT_OF_TRACE(Scope.EVENT),
  /** {@code ^t}: some trace of the log. */
  TRACE_OF_LOG(Scope.TRACE),
  /** {@code ^^e}: some event of that trace. */
  EVENT_OF_LOG(Scope.EVENT);

  private final Scope scope;

  Variable(Scope scope) {
    this.scope = scope;
  }

  public static Variable of(Scope scope, int hoists) {
    if (scope == Scope.EVENT) {
      return hoists == 0 ? EVENT : hoists == 1 ? EVENT_OF_TRACE : EVENT_OF_LOG;
    }
    return scope == Scope.LOG ? LOG : hoists == 0 ? TRACE : TRACE_OF_LOG;
  }

  /** The scope of the rows that it ranges over. */
  public Scope scope() {
    return scope;
  }

  /** Its bit in a set of variables. */
  public int bit() {
    return 1 << ordinal();
  }
}
