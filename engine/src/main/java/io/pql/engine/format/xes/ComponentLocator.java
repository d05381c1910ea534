package io.pql.engine.format.xes;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.InputStream;

/** Reports where each trace and event stands in a document, in bytes of its UTF-8 form. */
public final class ComponentLocator extends XesStructure {
  /** Is told of each element when it ends, so of a trace's events before the trace. */
  public interface Listener {
    /** A trace starts; its events follow. */
    void startTrace();

    void endTrace(long from, long to) throws IOException;

    void event(boolean loose, long from, long to) throws IOException;
  }

  private final Listener listener;
  private long traceStart;
  private long eventStart;

  private ComponentLocator(InputStream document, Listener listener, Cancellation cancellation)
      throws IOException {
    super(document, new Oddities(), cancellation);
    this.listener = listener;
  }

  /** Walks a whole document, and fails if it is not a well-formed log. */
  public static void locate(InputStream document, Listener listener, Cancellation cancellation)
      throws IOException {
    new ComponentLocator(document, listener, cancellation).walk();
  }

  @Override
  void startLog() {}

  @Override
  void startTrace() {
    traceStart = scanner.tagOffset();
    listener.startTrace();
  }

  @Override
  void endTrace() throws IOException {
    listener.endTrace(traceStart, scanner.tagEndOffset());
  }

  @Override
  boolean startEvent(boolean loose) {
    eventStart = scanner.tagOffset();
    return true;
  }

  @Override
  void endEvent(Scope parent) throws IOException {
    listener.event(parent == Scope.LOG, eventStart, scanner.tagEndOffset());
  }

  @Override
  Scope between(Scope parent) {
    return parent;
  }

  @Override
  void other(Scope parent) throws IOException {
    cursor.skip();
  }
}
