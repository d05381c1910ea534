package io.pql.engine.store;

import io.pql.engine.EngineException;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.List;

/**
 * The logs of one statement, with their traces and events numbered straight through. Operators work
 * on these numbers, so none of them has to know where one log ends. Immutable.
 */
public final class Dataset {
  private final List<NamedLog> logs;
  private final Dictionaries dictionaries;

  /** For each scope, the number of each log's first row, and then the total. */
  private final int[][] firstRows;

  private final int[] eventStarts;

  /** All datasets of one statement share its {@code dictionaries}. */
  public Dataset(List<NamedLog> logs, Dictionaries dictionaries) {
    this.dictionaries = dictionaries;
    this.logs = logs;
    firstRows = new int[Scope.COUNT][logs.size() + 1];
    for (Scope scope : Scope.values()) {
      int[] first = firstRows[scope.depth()];
      for (int i = 0; i < logs.size(); i++) {
        first[i + 1] = first[i] + log(i).table(scope).rows();
        if (first[i + 1] < 0 || first[i + 1] > 2_000_000_000) {
          throw new EngineException(
              EngineException.Kind.LIMIT,
              "the source has too many " + scope + "s; the limit is 2000000000");
        }
      }
    }
    eventStarts = logs.size() == 1 ? log(0).eventStarts() : joinEventStarts();
  }

  private int[] joinEventStarts() {
    int[] joined = new int[size(Scope.TRACE) + 1];
    for (int i = 0; i < logs.size(); i++) {
      int[] starts = log(i).eventStarts();
      int firstTrace = firstRows(Scope.TRACE)[i];
      int firstEvent = firstRows(Scope.EVENT)[i];
      for (int trace = 0; trace < starts.length; trace++) {
        joined[firstTrace + trace] = firstEvent + starts[trace];
      }
    }
    return joined;
  }

  public Log log(int index) {
    return logs.get(index).log();
  }

  public String name(int index) {
    return logs.get(index).name().full();
  }

  public LogName logName(int index) {
    return logs.get(index).name();
  }

  public String baseName(int index) {
    return logs.get(index).name().base();
  }

  public int size(Scope scope) {
    return firstRows[scope.depth()][logs.size()];
  }

  public Dictionaries dictionaries() {
    return dictionaries;
  }

  public Vector newVector(int capacity) {
    return new Vector(capacity, dictionaries);
  }

  /** The number of each log's first row of a scope, and then the total. Do not change. */
  public int[] firstRows(Scope scope) {
    return firstRows[scope.depth()];
  }

  /**
   * Row {@code r} of {@code ancestor} has the rows of {@code descendant} from entry {@code r} up to
   * entry {@code r + 1}. Do not change.
   */
  public int[] starts(Scope ancestor, Scope descendant) {
    return ancestor == Scope.LOG ? firstRows(descendant) : eventStarts;
  }

  /**
   * The range of {@code starts} that holds {@code row}. Quick if it is {@code guess} or the next.
   */
  public static int owner(int[] starts, int row, int guess) {
    if (starts[guess] <= row) {
      if (row < starts[guess + 1]) {
        return guess;
      } else if (row < starts[guess + 2]) {
        return guess + 1;
      }
    }
    int low = 0;
    int high = starts.length - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (starts[middle] <= row) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
