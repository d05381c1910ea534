package io.pql.engine.operator.stream;

import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import org.jspecify.annotations.Nullable;

/** Some rows of another batch. Reused. */
public final class PickedRows extends LazyBatch {
  /** The place of a row that has only nulls. */
  static final int NULLS = -1;

  private Batch source = this;
  private int @Nullable [] places;
  private int from;

  public PickedRows(Dictionaries dictionaries) {
    super(dictionaries);
  }

  /** Becomes the rows at {@code count} of the listed places, from entry {@code first} on. */
  public PickedRows pick(Batch rows, int[] listed, int first, int count) {
    range(rows, first, count);
    places = listed;
    return this;
  }

  /** Becomes {@code count} consecutive rows. */
  public PickedRows range(Batch rows, int first, int count) {
    source = rows;
    places = null;
    from = first;
    advance(count);
    return this;
  }

  @Override
  public Vector column(int index) {
    return places == null && from == 0 ? source.column(index) : super.column(index);
  }

  @Override
  void fill(int index, Vector out) {
    if (places == null) {
      out.copyRange(0, source.column(index), from, size);
    } else {
      out.gather(0, source.column(index), places, from, size);
    }
  }
}
