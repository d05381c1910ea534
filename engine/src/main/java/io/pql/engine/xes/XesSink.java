package io.pql.engine.xes;

import java.io.IOException;
import java.util.List;

/** Receives one log as objects, a component at a time. */
public interface XesSink {
  void startLog(LogHeader header, List<Attribute> attributes) throws IOException;

  void startTrace(List<Attribute> attributes) throws IOException;

  void event(List<Attribute> attributes) throws IOException;

  void endTrace() throws IOException;

  void endLog() throws IOException;
}
