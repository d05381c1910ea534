package io.pql.engine.operator.stream;

import io.pql.engine.value.Values;

/** Tells of each row of a sorted stream whether its first columns differ from the row before. */
public final class RunStarts {
  private final RowBuffer previous;

  public RunStarts(int width, Workspace workspace) {
    this.previous = new RowBuffer(width, workspace.dictionaries);
  }

  /** Must be asked about every row, in order. */
  public boolean startsAt(Batch rows, int i) {
    boolean differs = previous.size() == 0;
    for (int c = 0; c < previous.width() && !differs; c++) {
      differs = Values.compare(previous.column(c), 0, rows.column(c), i) != 0;
    }
    if (differs) {
      previous.clear();
      previous.add(rows, i, 1);
    }
    return differs;
  }
}
