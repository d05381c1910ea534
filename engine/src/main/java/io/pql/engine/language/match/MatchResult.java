package io.pql.engine.language.match;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.TreeRowOperator;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ComponentResult;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.RowShape;
import io.pql.engine.result.UniqueNames;
import io.pql.engine.store.Components;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Split;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The matches of a pattern as rows of four scopes: log, trace, match and event. */
final class MatchResult extends ComponentResult {
  private static final List<String> SCOPE_NAMES = List.of("log", "trace", "match", "event");
  private static final int LOG = 0;
  private static final int TRACE = 1;
  private static final int MATCH = 2;
  private static final int EVENT = 3;

  // The columns between the names of the log and trace, and the attributes of the event.
  private static final int MATCH_NAME = 2;
  private static final int EVENT_INDEX = 3;

  private final MatchPlan plan;
  private final Dataset data;
  private final RowShape shape;
  private final Execution execution;
  private final boolean flat;
  private final List<ResultColumn> columns = new ArrayList<>();
  private final int firstValue;

  /** For each column after the tree's own, the attribute that it shows, if it shows one. */
  private final List<@Nullable Field> shown = new ArrayList<>();

  MatchResult(MatchPlan plan, RowShape shape, Execution execution) {
    super(execution.cancellation());
    this.plan = plan;
    this.data = plan.data();
    this.shape = shape;
    this.execution = execution;
    this.flat = shape == RowShape.FLAT;
    UniqueNames labels = new UniqueNames();
    columns.addAll(TreeRowOperator.columns(shape, labels));
    firstValue = columns.size();
    Fields fields = new Fields(data, execution);
    shown.add(fields.standard(Scope.LOG, StandardAttribute.NAME));
    shown.add(fields.standard(Scope.TRACE, StandardAttribute.NAME));
    shown.addAll(Collections.nCopies(2, null));
    shown.addAll(fields.all(Scope.EVENT));
    for (int i = 0; i < shown.size(); i++) {
      Field field = shown.get(i);
      columns.add(
          field != null
              ? ResultColumn.of(field.label(), ColumnType.of(field.kinds()), true, labels)
              : i == MATCH_NAME
                  ? ResultColumn.of("match_name", ColumnType.VARCHAR, true, labels)
                  : ResultColumn.of("event_index", ColumnType.BIGINT, true, labels));
    }
  }

  @Override
  public List<ResultColumn> columns() {
    return Collections.unmodifiableList(columns);
  }

  @Override
  public Cursor open(Split split) {
    return new MatchCursor(new MatchStream(plan, split, execution));
  }

  @Override
  public @Nullable Scope unit() {
    return flat ? Scope.TRACE : null;
  }

  @Override
  public Components choose(Scope scope) {
    List<Split> splits =
        Split.evenly(
            data,
            Math.min(Split.partsOf(data.size(Scope.EVENT)), 4 * execution.threads().count() - 3));
    BitSet rows = new BitSet();
    execution
        .threads()
        .run(
            splits.size(),
            () -> new Worker(data, execution),
            (worker, split) -> {
              BitSet found = choose(scope, new TraceState(splits.get(split), worker));
              synchronized (rows) {
                rows.or(found);
              }
            });
    return new Components(data, scope, rows);
  }

  private BitSet choose(Scope scope, TraceState state) {
    List<Step> steps = StepBuilder.build(plan, state);
    BitSet rows = new BitSet();
    for (PatternMatcher matcher = new PatternMatcher(steps, state); matcher.next(); ) {
      if (scope != Scope.EVENT) {
        rows.set(
            scope == Scope.TRACE
                ? state.trace
                : Dataset.owner(data.firstRows(Scope.TRACE), state.trace, 0));
        matcher.leaveTrace();
        continue;
      }
      for (Step step : steps) {
        for (int place = step.from(); place < step.to(); place++) {
          rows.set(step.events()[place]);
        }
      }
    }
    return rows;
  }

  @Override
  protected Components components() {
    return choose(Scope.TRACE);
  }

  private final class MatchCursor implements Cursor {
    private final MatchStream matches;
    private final @Nullable FieldReader[] readers = new FieldReader[shown.size()];
    private final Rows row = new Rows();
    private final Vector cell = data.newVector(1);

    private final TreeRowOperator tree = new TreeRowOperator(SCOPE_NAMES);
    private int depth = EVENT;
    private int log = -1;
    private int trace = -1;

    // The current event's place in its match, and how many that has.
    private int place;
    private int size;

    MatchCursor(MatchStream matches) {
      this.matches = matches;
      for (int i = 0; i < readers.length; i++) {
        Field field = shown.get(i);
        readers[i] =
            field == null
                ? null
                : new FieldReader(data, new Term.Read(field, Variable.of(field.scope(), 0), true));
      }
    }

    @Override
    public boolean next() {
      if (depth < MATCH) {
        depth++;
      } else if (nextEvent()) {
        depth = EVENT;
      } else if (matches.next()) {
        startMatch();
      } else {
        return false;
      }
      tree.enter(depth);
      return true;
    }

    private void startMatch() {
      int owner = Dataset.owner(data.firstRows(Scope.TRACE), matches.trace(), Math.max(0, log));
      depth = owner != log ? LOG : matches.trace() != trace ? TRACE : MATCH;
      log = owner;
      trace = matches.trace();
      place = -1;
      size = matches.size();
      if (flat) {
        depth = nextEvent() ? EVENT : MATCH;
      }
    }

    private boolean nextEvent() {
      return ++place < size;
    }

    @Override
    public void close() {
      matches.close();
    }

    @Override
    public @Nullable Object value(int column) {
      int index = column - firstValue;
      if (index < 0) {
        return tree.value(column);
      }
      int home = index <= TRACE ? index : EVENT;
      if (!tree.shows(home, shape)) {
        return null;
      } else if (index == MATCH_NAME) {
        return matches.nameOf(place);
      }
      int source = home == LOG ? log : home == TRACE ? trace : matches.event(place);
      if (index == EVENT_INDEX) {
        return source - data.starts(Scope.TRACE, Scope.EVENT)[trace] + 1L;
      }
      row.clear().add(source);
      requireNonNull(readers[index]).read(row, cell);
      return columns.get(column).type().read(cell, 0);
    }
  }
}
