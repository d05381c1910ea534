package io.pql.engine.format.xes;

import io.pql.engine.Cancellation;
import io.pql.engine.format.spi.Document;
import io.pql.engine.store.Removals;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Writes one log again without its removed elements, as a stream. */
final class DocumentRewriter implements ComponentLocator.Listener {
  private final Removals removals;
  private final Splicer splicer;
  private int trace = -1;
  private int event;
  private int looseEvent;

  private DocumentRewriter(Removals removals, Splicer splicer) {
    this.removals = removals;
    this.splicer = splicer;
    // Events outside traces, if there are any, are those of the last trace.
    int[] starts = removals.original().eventStarts();
    this.looseEvent = starts[Math.max(0, starts.length - 2)];
  }

  /** Reads the document twice side by side: one stream finds the elements, the other is copied. */
  static void rewrite(
      Document document, Removals removals, OutputStream out, Cancellation cancellation)
      throws IOException {
    try (InputStream copied = document.open();
        InputStream scanned = document.open()) {
      Splicer splicer = new Splicer(copied, out);
      ComponentLocator.locate(scanned, new DocumentRewriter(removals, splicer), cancellation);
      splicer.finish();
    }
  }

  @Override
  public void startTrace() {
    trace++;
  }

  @Override
  public void endTrace(long from, long to) throws IOException {
    if (removals.traces().get(trace)) {
      splicer.cut(from, to);
    }
  }

  @Override
  public void event(boolean loose, long from, long to) throws IOException {
    int row = loose ? looseEvent++ : event++;
    if (removals.events().get(row) && (loose || !removals.traces().get(trace))) {
      splicer.cut(from, to);
    }
  }

  /**
   * Reads a rewritten log back, and throws unless it is well-formed and has what should be left.
   */
  static void verify(Document written, Removals removals, Cancellation cancellation)
      throws IOException {
    Counter counter = new Counter();
    try (InputStream in = written.open()) {
      ComponentLocator.locate(in, counter, cancellation);
    }
    // The trace that loose events form has no element of its own.
    int missingTraces = removals.remaining(Scope.TRACE) - counter.traces;
    if (counter.events != removals.remaining(Scope.EVENT)
        || missingTraces < 0
        || missingTraces > 1) {
      throw new IOException("the rewritten log does not have the expected traces and events");
    }
  }

  private static final class Counter implements ComponentLocator.Listener {
    int traces;
    int events;

    @Override
    public void startTrace() {
      traces++;
    }

    @Override
    public void endTrace(long from, long to) {}

    @Override
    public void event(boolean loose, long from, long to) {
      events++;
    }
  }
}
