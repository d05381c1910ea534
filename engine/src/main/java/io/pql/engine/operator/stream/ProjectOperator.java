package io.pql.engine.operator.stream;

import io.pql.engine.expr.Evaluator;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Vector;
import java.util.List;

/** Some columns of its input, and after them computed ones. */
public final class ProjectOperator extends RowWiseOperator {
  private final int[] kept;
  private final List<Evaluator> computed;
  private final Output output;

  public ProjectOperator(
      RowOperator input, int[] kept, List<Evaluator> computed, Workspace workspace) {
    super(input, workspace);
    this.kept = kept;
    this.computed = computed;
    this.output = new Output(workspace.dictionaries);
  }

  @Override
  public int width() {
    return kept.length + computed.size();
  }

  @Override
  Batch process(Batch rows) {
    output.source = rows;
    output.advance(rows.size());
    // Now and not when they are read, so that a failure is this operator's to handle.
    for (int c = kept.length; c < width(); c++) {
      output.column(c);
    }
    return output;
  }

  private final class Output extends LazyBatch {
    Batch source = this;

    Output(Dictionaries dictionaries) {
      super(dictionaries);
    }

    @Override
    public Vector column(int index) {
      return index < kept.length ? source.column(kept[index]) : super.column(index - kept.length);
    }

    @Override
    void fill(int index, Vector out) {
      computed.get(index).evaluate(source, out);
    }
  }
}
