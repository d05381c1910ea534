package io.pql.engine.tables;

import io.pql.engine.Execution;
import io.pql.engine.analysis.Labels;
import io.pql.engine.catalog.Snapshot;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.NamedLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The schemas of a snapshot: one for all logs, and one for each. Naming them opens no log. */
public final class Schemas {
  public static final String ALL_LOGS = "xes";

  private final Snapshot snapshot;
  private final Execution execution;
  private final Map<String, Tables> opened = new HashMap<>();
  private @Nullable Map<String, Snapshot.Location> locations;

  public Schemas(Snapshot snapshot, Execution execution) {
    this.snapshot = snapshot;
    this.execution = execution;
  }

  private Map<String, Snapshot.Location> locations() {
    if (locations == null) {
      locations = new LinkedHashMap<>();
      Labels names = new Labels();
      names.unique(ALL_LOGS);
      for (Snapshot.Location location : snapshot.locations()) {
        locations.put(names.unique(location.baseName()), location);
      }
    }
    return locations;
  }

  /** The names, which are distinct ignoring case. */
  public List<String> names() {
    List<String> names = new ArrayList<>(List.of(ALL_LOGS));
    names.addAll(locations().keySet());
    return names;
  }

  /** The name of the file that a schema shows, or null for the schema of all logs. */
  public @Nullable String fileOf(String schema) {
    Snapshot.Location location = locations().get(schema);
    return location == null ? null : location.name();
  }

  /**
   * Loads the logs of one of the {@link #names}. If {@code lenient}, a bad file is only a warning.
   */
  public Tables open(String schema, boolean lenient) {
    Tables tables = opened.get(schema);
    if (tables == null) {
      tables = load(locations().get(schema), lenient || snapshot.skipsBadFiles());
      opened.put(schema, tables);
    }
    return tables;
  }

  private Tables load(Snapshot.@Nullable Location only, boolean skipBad) {
    List<NamedLog> logs =
        Snapshot.logsOf(
            only == null
                ? snapshot.openAll(skipBad)
                : snapshot.open(List.of(only.file()), skipBad));
    logs.removeIf(log -> only != null && !log.name().equals(only.name()));
    // A log's id is its place among all logs, so that it is the same in both of its schemas.
    Map<String, Integer> ids = new HashMap<>();
    for (Snapshot.Location location : locations().values()) {
      ids.put(location.name(), ids.size() + 1);
    }
    return new Tables(
        new Dataset(logs),
        logs.stream().mapToInt(log -> ids.getOrDefault(log.name(), 0)).toArray(),
        execution);
  }

  /** The tables of no log at all, which have just the columns that every schema has. */
  public Tables empty() {
    return new Tables(new Dataset(List.of()), new int[0], execution);
  }
}
