package io.pql.engine.operator.stream;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The operators that go on with what another could not hold. They can be left at any point. */
final class Spill {
  private final Workspace workspace;
  private @Nullable Workspace own;
  private @Nullable RowOperator rows;

  Spill(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Opens the operators that are built in a workspace of their own. */
  void start(Function<Workspace, RowOperator> build) {
    stop();
    own = workspace.part();
    rows = build.apply(own);
    rows.open();
  }

  boolean isRunning() {
    return rows != null;
  }

  /** Null if it is not running, or has just ended. */
  @Nullable Batch next() {
    Batch batch = rows == null ? null : rows.next();
    if (batch == null) {
      stop();
    }
    return batch;
  }

  void stop() {
    if (own != null) {
      own.abandon();
    }
    own = null;
    rows = null;
  }
}
