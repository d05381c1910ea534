package io.pql.engine.operator.stream;

import io.pql.engine.value.Vector;

/** The first columns of one batch, and then those of another with as many rows. Reused. */
final class SideBySide extends Batch {
  private final int leftWidth;
  private Batch left = this;
  private Batch right = this;

  SideBySide(int leftWidth) {
    this.leftWidth = leftWidth;
  }

  SideBySide of(Batch first, Batch second) {
    left = first;
    right = second;
    size = first.size;
    return this;
  }

  @Override
  public Vector column(int index) {
    return index < leftWidth ? left.column(index) : right.column(index - leftWidth);
  }
}
