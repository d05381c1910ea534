package io.pql.engine.tables;

import io.pql.engine.Execution;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.LogName;
import io.pql.engine.store.LogSet;
import io.pql.engine.store.NamedLog;
import io.pql.engine.value.Dictionaries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The schemas of some logs: one for all, and one for each. Naming them opens no log. */
public final class Schemas {
  public static final String ALL_LOGS = "xes";

  private final LogSet logs;
  private final Dictionaries dictionaries;
  private final @Nullable String classifier;
  private final Execution execution;
  private final Map<String, Tables> opened = new HashMap<>();
  private @Nullable Map<String, LogName> logNames;

  public Schemas(
      LogSet logs, Dictionaries dictionaries, @Nullable String classifier, Execution execution) {
    this.classifier = classifier;
    this.logs = logs;
    this.dictionaries = dictionaries;
    this.execution = execution;
  }

  private Map<String, LogName> logNames() {
    if (logNames == null) {
      logNames = new LinkedHashMap<>();
      UniqueNames names = new UniqueNames();
      names.unique(ALL_LOGS);
      for (LogName log : logs.names()) {
        logNames.put(names.unique(log.base()), log);
      }
    }
    return logNames;
  }

  /** The names, which are distinct ignoring case. */
  public List<String> names() {
    List<String> names = new ArrayList<>(List.of(ALL_LOGS));
    names.addAll(logNames().keySet());
    return names;
  }

  /**
   * Loads the logs of one of the {@link #names}. If {@code lenient}, a bad file is only a warning.
   */
  public Tables open(String schema, boolean lenient) {
    Tables tables = opened.get(schema);
    if (tables == null) {
      LogName only = logNames().get(schema);
      tables = tablesOf(only == null ? logs.loadAll(lenient) : logs.load(only, lenient));
      opened.put(schema, tables);
    }
    return tables;
  }

  private Tables tablesOf(List<NamedLog> loaded) {
    // A log's id is its place among all logs, so that it is the same in both of its schemas.
    Map<String, Integer> ids = new HashMap<>();
    for (LogName log : logNames().values()) {
      ids.put(log.full(), ids.size() + 1);
    }
    return new Tables(
        new Dataset(loaded, dictionaries),
        loaded.stream().mapToInt(log -> ids.getOrDefault(log.name().full(), 0)).toArray(),
        classifier,
        execution);
  }

  /** The tables of no log at all, which have just the columns that every schema has. */
  public Tables empty() {
    return new Tables(new Dataset(List.of(), dictionaries), new int[0], null, execution);
  }
}
