package io.pql.engine.session;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.edit.RowSelector;
import io.pql.engine.store.LogName;
import io.pql.engine.store.LogSet;
import io.pql.engine.store.NamedLog;
import java.util.List;
import java.util.function.Function;

/** Logs that a program has built, and that never change. */
public record MemoryStorage(List<NamedLog> logs) implements Storage, LogSet {
  @Override
  public <T> T read(Execution execution, Function<LogSet, T> work) {
    return work.apply(this);
  }

  @Override
  public boolean isReadOnly() {
    return true;
  }

  @Override
  public long delete(RowSelector selector, Execution execution) {
    throw new EngineException(EngineException.Kind.READ_ONLY, "logs in memory cannot be changed");
  }

  @Override
  public List<LogName> names() {
    return logs.stream().map(NamedLog::name).toList();
  }

  @Override
  public List<NamedLog> loadAll(boolean lenient) {
    return logs;
  }

  @Override
  public List<NamedLog> load(LogName name, boolean lenient) {
    return logs.stream().filter(log -> log.name().equals(name)).toList();
  }
}
