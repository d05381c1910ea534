package io.pql.engine.language.pql;

import io.pql.engine.Execution;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.TreeRowOperator;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.LogResult;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.RowShape;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The answer to a PQL query, as rows or as logs. */
final class QueryResult implements LogResult {
  private static final List<String> SCOPE_NAMES = List.of("log", "trace", "event");

  private final PqlPlan plan;
  private final Execution execution;
  private final RowShape shape;
  private final List<ResultColumn> columns = new ArrayList<>();
  private final int firstOutput;

  QueryResult(PqlPlan plan, RowShape shape, Execution execution) {
    this.plan = plan;
    this.execution = execution;
    this.shape = shape;
    UniqueNames labels = new UniqueNames();
    columns.addAll(TreeRowOperator.columns(shape, labels));
    firstOutput = columns.size();
    ResultColumn groupSize =
        plan.grouped() ? ResultColumn.of("group_size", ColumnType.BIGINT, false, labels) : null;
    for (PqlPlan.Output output : plan.outputs()) {
      columns.add(
          new ResultColumn(
              labels.unique(Objects.requireNonNullElse(output.alias(), output.name())),
              plan.nameOf(output),
              ColumnType.of(output.term().kinds()),
              true,
              0));
    }
    if (groupSize != null) {
      columns.add(groupSize);
    }
    if (!plan.unsettled().isEmpty()) {
      warnOfDifferingMembers();
    }
  }

  /** Takes a pass of its own, because all warnings must be known before the first row. */
  private void warnOfDifferingMembers() {
    List<Integer> outputs = new ArrayList<>();
    for (int i = 0; i < plan.outputs().size(); i++) {
      for (Term.Read read :
          plan.outputs().get(i).term().collect(Term.Read.class, new ArrayList<>())) {
        if (plan.unsettled().contains(read.field())) {
          outputs.add(i);
        }
      }
    }
    for (TreeWalker walker = walker(Split.WHOLE); walker.next(); ) {
      for (int output : outputs) {
        if (walker.depthOf(output) == walker.depth()) {
          walker.values(output);
        }
      }
    }
  }

  @Override
  public List<ResultColumn> columns() {
    return Collections.unmodifiableList(columns);
  }

  @Override
  public Cursor open(Split split) {
    return new NodeCursor(walker(split));
  }

  @Override
  public @Nullable Scope unit() {
    return shape == RowShape.FLAT ? plan.unit() : null;
  }

  @Override
  public Logs export() {
    return new LogExport(plan, walker(Split.WHOLE), execution.cancellation());
  }

  @Override
  public List<String> logNames() {
    Nodes logs = new ResultTree(plan, Split.WHOLE, new Worker(plan.data(), execution)).logs();
    return IntStream.range(0, logs.size())
        .mapToObj(log -> plan.data().baseName(logs.representative(log)))
        .toList();
  }

  private TreeWalker walker(Split split) {
    return new TreeWalker(
        plan,
        split,
        new Worker(plan.data(), execution),
        shape == RowShape.FULL_TREE ? Scope.EVENT : plan.lowest());
  }

  private final class NodeCursor implements Cursor {
    private final TreeWalker walker;
    private final ColumnType[] types = new ColumnType[plan.outputs().size()];
    private final boolean flat = shape == RowShape.FLAT;

    private final TreeRowOperator tree = new TreeRowOperator(SCOPE_NAMES);

    NodeCursor(TreeWalker walker) {
      this.walker = walker;
      for (int output = 0; output < types.length; output++) {
        types[output] = columns.get(firstOutput + output).type();
      }
    }

    @Override
    public boolean next() {
      while (walker.next()) {
        if (!flat || !walker.hasChildren()) {
          tree.enter(walker.depth());
          return true;
        }
      }
      return false;
    }

    @Override
    public @Nullable Object value(int column) {
      int output = column - firstOutput;
      if (output < 0) {
        return tree.value(column);
      } else if (output == types.length) {
        return (long) walker.groupSize();
      }
      return tree.shows(walker.depthOf(output), shape)
          ? types[output].read(walker.values(output), walker.slot(output))
          : null;
    }
  }
}
