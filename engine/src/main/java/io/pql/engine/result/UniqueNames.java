package io.pql.engine.result;

import java.util.Map;
import java.util.TreeMap;

/** Hands out names that differ even when case is ignored: labels, schemas and files. */
public final class UniqueNames {
  private final Map<String, Integer> taken = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** {@code wanted}, with _2, _3 and so on appended if an earlier name equals it ignoring case. */
  public String unique(String wanted) {
    String name = wanted;
    while (taken.containsKey(name)) {
      name = wanted + "_" + taken.merge(wanted, 1, Integer::sum);
    }
    taken.put(name, 1);
    return name;
  }
}
