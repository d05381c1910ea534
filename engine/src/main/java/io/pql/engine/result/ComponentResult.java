package io.pql.engine.result;

import io.pql.engine.Cancellation;
import io.pql.engine.store.Components;
import io.pql.engine.store.Log;
import io.pql.engine.store.LogSink;
import io.pql.engine.store.NamedLog;
import io.pql.engine.store.StoredAttributes;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A result whose rows point to logs, traces or events, and which is those when it is used as logs.
 */
public abstract class ComponentResult implements LogResult {
  private final Cancellation cancellation;
  private @Nullable List<NamedLog> logs;

  protected ComponentResult(Cancellation cancellation) {
    this.cancellation = cancellation;
  }

  /** What {@code scope in (...)} is true for; null if the rows do not say that beyond doubt. */
  public abstract @Nullable Components choose(Scope scope);

  /** What it stands for as a whole. */
  protected abstract Components components();

  public final synchronized List<NamedLog> logs() {
    if (logs == null) {
      logs = components().asLogs();
    }
    return logs;
  }

  @Override
  public final List<String> logNames() {
    return logs().stream().map(log -> log.name().base()).toList();
  }

  @Override
  public final Logs export() {
    Iterator<NamedLog> remaining = logs().iterator();
    return new Logs() {
      @Override
      public boolean hasNext() {
        return remaining.hasNext();
      }

      @Override
      public void writeNext(LogSink sink) throws IOException {
        write(remaining.next().log(), sink);
      }
    };
  }

  private void write(Log log, LogSink sink) throws IOException {
    StoredAttributes traces = new StoredAttributes(log.table(Scope.TRACE));
    StoredAttributes events = new StoredAttributes(log.table(Scope.EVENT));
    sink.startLog(log.header(), new StoredAttributes(log.table(Scope.LOG)).of(0));
    for (int trace = 0; trace < log.table(Scope.TRACE).rows(); trace++) {
      cancellation.check();
      sink.startTrace(traces, trace);
      for (int event = log.eventStarts()[trace]; event < log.eventStarts()[trace + 1]; event++) {
        cancellation.check();
        sink.event(events, event);
      }
      sink.endTrace();
    }
    sink.endLog();
  }
}
