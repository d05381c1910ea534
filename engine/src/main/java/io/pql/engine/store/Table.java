package io.pql.engine.store;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The components of one scope. The columns go by the file's keys, in the order they first appear.
 */
public record Table(int rows, Map<String, Column> columns) {
  Table subset(int[] kept) {
    Map<String, Column> subsets = new LinkedHashMap<>();
    columns.forEach((key, column) -> subsets.put(key, column.subset(kept)));
    return new Table(kept.length, Collections.unmodifiableMap(subsets));
  }
}
