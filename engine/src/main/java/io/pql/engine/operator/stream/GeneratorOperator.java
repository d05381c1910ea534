package io.pql.engine.operator.stream;

import io.pql.engine.Cancellation;
import io.pql.engine.expr.Rows;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rows that are made one by one: constants, a series, or the result of another language. */
public final class GeneratorOperator implements RowOperator {
  /** One pass over the rows. */
  public interface Generator {
    /** Adds the next row to a buffer, or tells that there is none. */
    boolean addNext(RowBuffer rows);
  }

  private final Supplier<Generator> passes;
  private final RowBuffer rows;
  private final Cancellation cancellation;
  private @Nullable Generator generator;
  private int portion;

  public GeneratorOperator(int width, Supplier<Generator> passes, Workspace workspace) {
    this.passes = passes;
    this.rows = new RowBuffer(width, workspace.dictionaries);
    this.cancellation = workspace.cancellation;
  }

  @Override
  public int width() {
    return rows.width();
  }

  @Override
  public void open() {
    generator = passes.get();
    portion = Long.SIZE;
  }

  @Override
  public @Nullable Batch next() {
    cancellation.check();
    rows.clear();
    while (generator != null && rows.size() < portion) {
      generator = generator.addNext(rows) ? generator : null;
    }
    // Small batches first, so that a first page computes little more than itself.
    portion = Math.min(Rows.BATCH, 2 * portion);
    return rows.size() == 0 ? null : rows;
  }
}
