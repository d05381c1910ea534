package io.pql.engine.exec;

import io.pql.engine.Execution;
import io.pql.engine.analysis.Analyzer;
import io.pql.engine.analysis.Labels;
import io.pql.engine.analysis.Plan;
import io.pql.engine.analysis.Term;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.Shape;
import io.pql.engine.store.Dataset;
import io.pql.engine.xes.LogFiles;
import io.pql.grammar.Query;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The answer to a PQL query, as rows or as logs. */
public final class QueryResult implements Result {
  private static final String[] SCOPE_NAMES = {"log", "trace", "event"};

  private final Plan plan;
  private final Execution execution;
  private final Shape shape;
  private final List<ResultColumn> columns = new ArrayList<>();
  private final int firstOutput;

  public QueryResult(Query query, Dataset data, Shape shape, Execution execution) {
    this.plan = Analyzer.analyze(query, data, execution);
    this.execution = execution;
    this.shape = shape;
    Labels labels = new Labels();
    if (shape != Shape.FLAT) {
      columns.addAll(ResultColumn.treeColumns(labels));
    }
    firstOutput = columns.size();
    ResultColumn groupSize =
        plan.grouped() ? ResultColumn.of("group_size", ColumnType.BIGINT, false, labels) : null;
    for (Plan.Output output : plan.outputs()) {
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
    for (TreeWalker walker = walker(); walker.next(); ) {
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
  public Cursor open() {
    return new NodeCursor(walker());
  }

  /** Starts a pass over the result that gives it as logs. */
  public LogExport export() {
    return new LogExport(plan, walker(), execution.cancellation());
  }

  /** For each log of the result, the name of its file without directories and extensions. */
  public List<String> logNames() {
    Nodes logs = new ResultTree(plan, execution).logs();
    return IntStream.range(0, logs.size())
        .mapToObj(log -> LogFiles.baseName(plan.data().name(logs.representative(log))))
        .toList();
  }

  private TreeWalker walker() {
    return new TreeWalker(plan, execution, shape == Shape.FULL_TREE ? Scope.EVENT : plan.lowest());
  }

  private final class NodeCursor implements Cursor {
    private final TreeWalker walker;
    private final ColumnType[] types = new ColumnType[plan.outputs().size()];
    private final boolean flat = shape == Shape.FLAT;

    /** The id of the current row and of each of its ancestors. */
    private final long[] ids = new long[SCOPE_NAMES.length];

    private long rows;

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
          ids[walker.depth()] = ++rows;
          return true;
        }
      }
      return false;
    }

    @Override
    public @Nullable Object value(int column) {
      int depth = walker.depth();
      int output = column - firstOutput;
      if (output < 0) {
        return ResultColumn.treeValue(column, SCOPE_NAMES[depth], ids, depth);
      } else if (output == types.length) {
        return (long) walker.groupSize();
      }
      boolean shown = flat ? walker.depthOf(output) <= depth : walker.depthOf(output) == depth;
      return shown ? types[output].read(walker.values(output), walker.slot(output)) : null;
    }
  }
}
