package io.pql.engine.store;

import static java.util.Objects.requireNonNull;

import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Some logs, traces or events.
 *
 * @param rows as {@code data} numbers those of the scope; never changed
 */
public record Components(Dataset data, Scope scope, BitSet rows) {
  /** Their rows in another dataset of the same snapshot, which has at least their logs. */
  public BitSet rowsIn(Dataset other) {
    Map<String, Integer> places = new HashMap<>();
    for (int log = 0; log < other.size(Scope.LOG); log++) {
      places.put(other.name(log), log);
    }
    BitSet moved = new BitSet();
    int[] firsts = data.firstRows(scope);
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      int shift = other.firstRows(scope)[requireNonNull(places.get(data.name(log)))] - firsts[log];
      for (int row = rows.nextSetBit(firsts[log]);
          row >= 0 && row < firsts[log + 1];
          row = rows.nextSetBit(row + 1)) {
        moved.set(row + shift);
      }
    }
    return moved;
  }

  /** Logs with just these, their ancestors and their descendants. */
  public List<NamedLog> asLogs() {
    List<BitSet> levels = new ArrayList<>();
    for (Scope level : Scope.values()) {
      BitSet related = new BitSet();
      int[] starts = level.isBelow(scope) ? data.starts(scope, level) : data.starts(level, scope);
      for (int row = rows.nextSetBit(0), owner = 0;
          row >= 0 && level != scope;
          row = rows.nextSetBit(row + 1)) {
        if (level.isBelow(scope)) {
          related.set(starts[row], starts[row + 1]);
        } else {
          owner = Dataset.owner(starts, row, owner);
          related.set(owner);
        }
      }
      levels.add(level == scope ? rows : related);
    }
    return cut(data, levels);
  }

  /** Logs with just some rows, which are given for each scope and include their ancestors. */
  public static List<NamedLog> cut(Dataset data, List<BitSet> levels) {
    return levels.get(Scope.LOG.depth()).stream()
        .mapToObj(
            log ->
                new NamedLog(
                    data.logName(log),
                    data.log(log)
                        .subset(
                            within(data, log, Scope.TRACE, levels),
                            within(data, log, Scope.EVENT, levels))))
        .toList();
  }

  private static int[] within(Dataset data, int log, Scope scope, List<BitSet> levels) {
    BitSet rows =
        levels.get(scope.depth()).get(data.firstRows(scope)[log], data.firstRows(scope)[log + 1]);
    int[] listed = new int[rows.cardinality()];
    for (int i = 0, row = -1; i < listed.length; i++) {
      row = rows.nextSetBit(row + 1);
      listed[i] = row;
    }
    return listed;
  }
}
