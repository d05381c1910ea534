package io.pql.engine.tables;

import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.CodeIds;
import io.pql.engine.value.IntList;
import io.pql.engine.value.SequenceIds;
import io.pql.engine.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Counts rows by their values without making objects of them, then gives one row for each group.
 */
final class GroupCounts implements Cursor {
  private final ColumnType[] types;
  private final CodeIds[] interners;
  private final SequenceIds combinations = new SequenceIds();
  private final Vector[] firstValues;
  private final IntList counts = new IntList();
  private final int[] key;
  private int group = -1;

  GroupCounts(Dataset data, ColumnType[] types) {
    this.types = types;
    this.key = new int[types.length];
    this.interners = new CodeIds[types.length];
    this.firstValues = new Vector[types.length];
    Arrays.setAll(interners, unused -> new CodeIds(data.dictionaries()));
    Arrays.setAll(firstValues, unused -> data.newVector(0));
    if (types.length == 0) {
      // Without keys there is one group, even of no rows.
      counts.add(0);
    }
  }

  void add(Vector[] values, int size) {
    if (key.length == 0) {
      counts.array()[0] += size;
      return;
    }
    for (int i = 0; i < size; i++) {
      for (int column = 0; column < key.length; column++) {
        key[column] = interners[column].idOf(values[column], i);
      }
      int id = key.length == 1 ? key[0] : combinations.idOf(key, 0, key.length);
      if (id == counts.size()) {
        counts.add(0);
        for (int column = 0; column < key.length; column++) {
          firstValues[column] = firstValues[column].withCapacity(id + 1);
          firstValues[column].copy(id, values[column], i);
        }
      }
      counts.array()[id]++;
    }
  }

  @Override
  public boolean next() {
    return ++group < counts.size();
  }

  @Override
  public @Nullable Object value(int column) {
    return column == types.length
        ? (Object) (long) counts.get(group)
        : types[column].read(firstValues[column], group);
  }
}
