package io.pql.engine.store;

import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.IntList;
import io.pql.grammar.Scope;
import java.io.IOException;

/** Receives a log from a format's reader, in file order and without an object for each value. */
public interface LogHandler {
  /** Receives the values of one key at one scope. Calls are about the current component. */
  interface KeyHandler {
    /** Takes back the value, if there is one. A component must not be given two. */
    void remove();

    /** An int, float, date or boolean, with the bits that a vector would hold. */
    void number(byte kind, long bits) throws IOException;

    /** A string or UUID as UTF-8, or a list or container in the form of {@link AttributeCodec}. */
    void text(byte kind, byte[] bytes, int from, int to) throws IOException;

    /** The attribute was declared as {@code kind} but has no usable value. */
    void missing(byte kind);

    /**
     * The attribute is a scalar with children: all of it, in the form of {@link AttributeCodec}.
     */
    void nested(byte[] bytes, int from, int to) throws IOException;

    /**
     * Scalars of this and later components, whose rows count from this one. None of them has the
     * key yet. Their ends are still to be told, and the cells may be changed.
     */
    void addAll(Cells cells, byte[] texts) throws IOException;
  }

  /** Called once for each key of each scope. */
  KeyHandler key(Scope scope, String key);

  void endEvent() throws IOException;

  void endTrace() throws IOException;

  /** Ends so many events, and a trace after each of {@code traceEnds} of them. */
  void endAll(int events, IntList traceEnds) throws IOException;
}
