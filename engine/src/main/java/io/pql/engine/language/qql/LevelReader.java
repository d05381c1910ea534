package io.pql.engine.language.qql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.language.qql.function.Boxed;
import io.pql.engine.operator.SortOrder;
import io.pql.engine.operator.stream.Batch;
import io.pql.engine.operator.stream.RowOperator;
import io.pql.engine.operator.stream.Workspace;
import io.pql.engine.relational.Lists;
import io.pql.engine.relational.run.PlanCompiler;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a level, in step with that over its owners. */
final class LevelReader {
  private static final SortOrder EQUALITY = SortOrder.nullsHigh(false);

  final Level level;
  final @Nullable LevelReader owner;
  final List<LevelReader> lists;
  private final RowOperator rows;
  private @Nullable Batch batch;
  private int row;

  /** The id of its row in a tree. */
  long id;

  /** How many of its lists have been read for its row. */
  int listsRead;

  /**
   * Stands on its first row, so that the warnings of a short answer are known before it is read.
   */
  LevelReader(Level level, @Nullable LevelReader owner, Execution execution, Workspace workspace) {
    this.level = level;
    this.owner = owner;
    this.rows = PlanCompiler.compile(level.query(), execution, workspace);
    rows.open();
    this.batch = rows.next();
    this.lists =
        Lists.map(level.lists(), list -> new LevelReader(list, this, execution, workspace));
  }

  /** Whether it stands on a row, and that belongs to the row of its owner. */
  boolean hasRow() {
    if (batch == null || owner == null) {
      return batch != null;
    }
    for (int c = 0; c < owner.level.identityWidth(); c++) {
      if (EQUALITY.compare(batch.column(c), row, requireNonNull(owner.batch).column(c), owner.row)
          != 0) {
        return false;
      }
    }
    return true;
  }

  void advance() {
    listsRead = 0;
    if (++row == requireNonNull(batch).size()) {
      // Not the old one, should this fail.
      batch = null;
      batch = rows.next();
      row = 0;
    }
  }

  /** The next of its lists that has a row for its own. */
  @Nullable LevelReader nextList() {
    while (listsRead < lists.size() && !lists.get(listsRead).hasRow()) {
      listsRead++;
    }
    return listsRead < lists.size() ? lists.get(listsRead) : null;
  }

  @Nullable Object value(int column) {
    return Boxed.of(
        requireNonNull(batch).column(column), row, level.query().columns().get(column).type());
  }
}
