package io.pql.engine.operator;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.Values;
import io.pql.engine.value.Vector;
import java.util.Collections;
import java.util.List;

/** The direction of one sort key, and where its nulls go. */
public record SortOrder(boolean descending, boolean nullsFirst) {
  /** With null as the greatest value. */
  public static SortOrder nullsHigh(boolean descending) {
    return new SortOrder(descending, descending);
  }

  /** For so many keys, each with null as its greatest value. */
  public static List<SortOrder> ascending(int keys) {
    return Collections.nCopies(keys, nullsHigh(false));
  }

  /** Negative, zero or positive as the first value comes before, with or after the second. */
  public int compare(Vector left, int i, Vector right, int j) {
    byte kind = left.kinds[i];
    int order;
    if (kind == right.kinds[j] && (kind == Kinds.INT || kind == Kinds.DATE)) {
      order = Long.compare(left.bits[i], right.bits[j]);
    } else {
      order = Values.compare(left, i, right, j);
      if (descending != nullsFirst && (left.isNull(i) || right.isNull(j))) {
        order = -order;
      }
    }
    return descending ? -order : order;
  }
}
