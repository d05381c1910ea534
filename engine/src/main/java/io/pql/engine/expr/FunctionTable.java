package io.pql.engine.expr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The functions that a language can call. A name has one entry for each way of calling it. */
public final class FunctionTable {
  private final Map<String, List<FunctionEntry>> entries = new LinkedHashMap<>();

  public FunctionTable(List<? extends FunctionEntry> all) {
    for (FunctionEntry entry : all) {
      entries.putIfAbsent(entry.name(), new ArrayList<>());
      entries.get(entry.name()).add(entry);
    }
  }

  /** In the order of their entries. */
  public Set<String> names() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  /** The entries with this name; none if there is no such function. */
  public List<FunctionEntry> named(String name) {
    return Collections.unmodifiableList(entries.getOrDefault(name, List.of()));
  }
}
