package io.pql.engine.store;

import io.pql.engine.Cancellation;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The components of one scope. The columns go by the file's keys, in the order they first appear.
 */
public record Table(int rows, Map<String, Column> columns) {
  private static final int RECOUNT_BATCH = 1024;

  Table subset(int[] kept) {
    Map<String, Column> subsets = new LinkedHashMap<>();
    columns.forEach((key, column) -> subsets.put(key, column.subset(kept)));
    return new Table(kept.length, Collections.unmodifiableMap(subsets));
  }

  Table recounted(Cancellation cancellation) {
    record Found(String key, Column column, int firstRow) {}
    List<Found> found = new ArrayList<>();
    Vector batch = new Vector(RECOUNT_BATCH, new Dictionaries());
    columns.forEach(
        (key, column) -> {
          int[] counts = new int[column.counts().length];
          int firstRow = rows;
          for (int from = 0; from < rows; from += RECOUNT_BATCH) {
            cancellation.check();
            int count = Math.min(RECOUNT_BATCH, rows - from);
            column.layout().readRange(from, count, batch, 0, 0);
            for (int i = 0; i < count; i++) {
              if (!batch.isNull(i)) {
                counts[batch.kinds[i]]++;
                firstRow = Math.min(firstRow, from + i);
              }
            }
          }
          int kinds =
              IntStream.range(0, counts.length)
                  .filter(kind -> counts[kind] > 0)
                  .map(Kinds::mask)
                  .sum();
          if (kinds != 0) {
            found.add(
                new Found(
                    key,
                    new Column(
                        column.layout(),
                        column.dictionary(),
                        counts,
                        kinds,
                        column.unique(),
                        column.nested()),
                    firstRow));
          }
        });
    found.sort(Comparator.comparingInt(Found::firstRow));
    Map<String, Column> present = new LinkedHashMap<>();
    found.forEach(entry -> present.put(entry.key, entry.column));
    return new Table(rows, Collections.unmodifiableMap(present));
  }
}
