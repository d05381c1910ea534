package io.pql.engine.operator.stream;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of its inputs, one input after the other. */
public final class UnionOperator implements RowOperator {
  private final List<RowOperator> inputs;
  private int current;

  public UnionOperator(List<RowOperator> inputs) {
    this.inputs = inputs;
  }

  @Override
  public int width() {
    return inputs.get(0).width();
  }

  @Override
  public void open() {
    current = 0;
    inputs.get(0).open();
  }

  @Override
  public @Nullable Batch next() {
    while (current < inputs.size()) {
      Batch rows = inputs.get(current).next();
      if (rows != null) {
        return rows;
      } else if (++current < inputs.size()) {
        inputs.get(current).open();
      }
    }
    return null;
  }
}
