package io.pql.engine.store;

import io.pql.engine.value.Attribute;
import java.io.IOException;
import java.util.List;

/** Receives one log, a component at a time. */
public interface LogSink {
  void startLog(LogHeader header, List<Attribute> attributes) throws IOException;

  void startTrace(List<Attribute> attributes) throws IOException;

  /** The same for a trace that has all that a stored row has, which need not become objects. */
  default void startTrace(StoredAttributes traces, int row) throws IOException {
    startTrace(traces.of(row));
  }

  void event(List<Attribute> attributes) throws IOException;

  /** The same for an event that has all that a stored row has. */
  default void event(StoredAttributes events, int row) throws IOException {
    event(events.of(row));
  }

  void endTrace() throws IOException;

  void endLog() throws IOException;
}
