package io.pql.engine.store;

import io.pql.engine.value.Dictionary;
import io.pql.engine.value.Kinds;
import org.jspecify.annotations.Nullable;

/**
 * The values of one key at one scope.
 *
 * @param counts how many values there are of each kind
 * @param kinds the mask of the kinds that occur or, if every value is missing, that were declared
 * @param unique whether every row has a text, and no two rows the same
 * @param nested for each row whose scalar has children, the whole attribute
 */
public record Column(
    Layout layout,
    Dictionary dictionary,
    int[] counts,
    int kinds,
    boolean unique,
    @Nullable Column nested) {

  /** How many values there are of the kinds in {@code mask}. */
  public int count(int mask) {
    int total = 0;
    for (int kind = 0; kind < counts.length; kind++) {
      total += (mask & Kinds.mask(kind)) == 0 ? 0 : counts[kind];
    }
    return total;
  }

  /** Whether it is known without a scan that each of its rows, which are so many, has a scalar. */
  public boolean isFull(int rows) {
    // The counts of a subset are those of the whole.
    return layout instanceof Layout.Blocks && count(Kinds.SCALARS) == rows;
  }

  /**
   * Its blocks, if each of its rows, which are so many, has a string, and codes alone tell the
   * strings apart; otherwise null.
   */
  public Layout.@Nullable Blocks codes(int rows) {
    return layout instanceof Layout.Blocks blocks
            && counts[Kinds.STRING] == rows
            && dictionary.isDistinct()
        ? blocks
        : null;
  }

  Column subset(int[] kept) {
    return new Column(
        new Layout.Subset(layout, kept),
        dictionary,
        counts,
        kinds,
        unique,
        nested == null ? null : nested.subset(kept));
  }
}
