package io.pql.engine.relational.run;

import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;
import io.pql.engine.operator.GroupOperator;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.RowBuffer;
import io.pql.engine.operator.stream.RunStarts;
import io.pql.engine.operator.stream.Sorter;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.value.Vector;
import java.util.stream.IntStream;

/**
 * The rows of a {@link DistinctAccumulator} on disk, where a sort finds the repeats. Each has its
 * group, its columns, and then its number, which is null if it has already been passed on.
 */
final class SpilledDistinct {
  private final int arguments;
  private final int numberColumn;
  private final Workspace workspace;
  private final Sorter byValue;
  private final RowBuffer part;
  private long added;

  /** {@code passed} has the arguments, and last the group, of the rows that have been passed on. */
  SpilledDistinct(GroupOperator passed, int arguments, int width, Workspace workspace) {
    this.arguments = arguments;
    this.numberColumn = width + 1;
    this.workspace = workspace;
    this.byValue = sorter(IntStream.rangeClosed(0, arguments).toArray());
    this.part = new RowBuffer(width + 2, workspace.dictionaries());
    for (int id = 0; id < passed.size(); id++) {
      int row = newRow(byValue);
      passed.key(arguments, id, part.column(0), row);
      for (int k = 0; k < arguments; k++) {
        passed.key(k, id, part.column(k + 1), row);
      }
      for (int c = arguments + 1; c <= numberColumn; c++) {
        part.column(c).setNull(row);
      }
    }
  }

  private Sorter sorter(int... keys) {
    return new Sorter(numberColumn + 1, keys, SortOrder.ascending(keys.length), workspace);
  }

  /** Makes room for one more row on its way to a sorter. */
  private int newRow(Sorter target) {
    if (part.size() == Rows.BATCH) {
      flush(target);
    }
    return part.grow(1);
  }

  private void flush(Sorter target) {
    target.add(part);
    part.clear();
  }

  void add(Vector[] columns, Runs runs) {
    for (int run = 0; run < runs.count; run++) {
      for (int i = runs.starts[run]; i < runs.ends[run]; i++) {
        int row = newRow(byValue);
        part.column(0).setInt(row, runs.groups[run]);
        for (int c = 1; c < numberColumn; c++) {
          part.column(c).copy(row, columns[c - 1], i);
        }
        part.column(numberColumn).setInt(row, added++);
      }
    }
  }

  /** Passes on the rows that repeat none before them, in the order in which they came. */
  void passTo(Accumulator accumulator) {
    Sorter firsts = firsts();
    Workspace.Account account = workspace.account("a grouping");
    int[] columns = IntStream.range(1, numberColumn).toArray();
    Runs runs = Runs.ofRows(Rows.BATCH);
    long settled = accumulator.bytes();
    for (Batch batch = firsts.next(); batch != null; batch = firsts.next()) {
      runs.count = batch.size();
      for (int i = 0; i < runs.count; i++) {
        runs.groups[i] = (int) batch.column(0).bits[i];
      }
      accumulator.add(batch.columns(columns, new Vector[columns.length]), runs);
      if (account.shouldSpill(2 * (accumulator.bytes() - settled))) {
        accumulator.spill();
      }
    }
    account.hold(0);
  }

  private Sorter firsts() {
    flush(byValue);
    Sorter byNumber = sorter(numberColumn);
    RunStarts values = new RunStarts(arguments + 1, workspace);
    for (Batch batch = byValue.next(); batch != null; batch = byValue.next()) {
      for (int i = 0; i < batch.size(); i++) {
        if (values.startsAt(batch, i) && !batch.column(numberColumn).isNull(i)) {
          part.add(batch, i, 1);
        }
      }
      flush(byNumber);
    }
    return byNumber;
  }

  void close() {
    byValue.clear();
  }
}
