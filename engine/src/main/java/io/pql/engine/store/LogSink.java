package io.pql.engine.store;

import io.pql.engine.value.Attribute;
import java.io.IOException;
import java.util.List;

/** Receives one log as objects, a component at a time. */
public interface LogSink {
  void startLog(LogHeader header, List<Attribute> attributes) throws IOException;

  void startTrace(List<Attribute> attributes) throws IOException;

  void event(List<Attribute> attributes) throws IOException;

  void endTrace() throws IOException;

  void endLog() throws IOException;
}
