package io.pql.engine.match;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.analysis.Field;
import io.pql.engine.analysis.Fields;
import io.pql.engine.analysis.Labels;
import io.pql.engine.analysis.Term;
import io.pql.engine.analysis.Variable;
import io.pql.engine.eval.FieldReader;
import io.pql.engine.eval.Rows;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.result.ResultColumn;
import io.pql.engine.result.Shape;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Vector;
import io.pql.grammar.MatchBlock;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The matches of a block as rows of four scopes: log, trace, match and event. */
public final class MatchResult implements Result {
  private static final String[] SCOPE_NAMES = {"log", "trace", "match", "event"};
  private static final int LOG = 0;
  private static final int TRACE = 1;
  private static final int MATCH = 2;
  private static final int EVENT = 3;

  // The columns between the names of the log and trace, and the attributes of the event.
  private static final int MATCH_NAME = 2;
  private static final int EVENT_INDEX = 3;

  private final MatchBlock block;
  private final Dataset data;
  private final Ontology ontology;
  private final Execution execution;
  private final boolean flat;
  private final List<ResultColumn> columns = new ArrayList<>();
  private final int firstValue;

  /** For each column after the tree's own, the attribute that it shows, if it shows one. */
  private final List<@Nullable Field> shown = new ArrayList<>();

  public MatchResult(
      MatchBlock block, Dataset data, Ontology ontology, Shape shape, Execution execution) {
    this.block = block;
    this.data = data;
    this.ontology = ontology;
    this.execution = execution;
    this.flat = shape == Shape.FLAT;
    // Compiling finds the errors. Each pass compiles again, because steps hold its state.
    PatternCompiler.compile(
        block, new TraceState(data, execution.cancellation()), ontology, execution);
    Labels labels = new Labels();
    columns.addAll(flat ? List.of() : ResultColumn.treeColumns(labels));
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
  public Cursor open() {
    return new MatchCursor();
  }

  private final class MatchCursor implements Cursor {
    private final TraceState state = new TraceState(data, execution.cancellation());
    private final List<Step> steps = PatternCompiler.compile(block, state, ontology, execution);
    private final BlockMatcher matcher = new BlockMatcher(steps, state);
    private final @Nullable FieldReader[] readers = new FieldReader[shown.size()];
    private final Rows row = new Rows();
    private final Vector cell = data.newVector(1);

    /** The id of the current row and of each of its ancestors. */
    private final long[] ids = new long[SCOPE_NAMES.length];

    private long rows;
    private int depth = EVENT;
    private int log = -1;
    private int trace = -1;

    // The current event: its step, and its place among that step's events.
    private int step = steps.size();
    private int place;

    MatchCursor() {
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
      } else if (matcher.next()) {
        startMatch();
      } else {
        return false;
      }
      ids[depth] = ++rows;
      return true;
    }

    private void startMatch() {
      int owner = Dataset.owner(data.firstRows(Scope.TRACE), state.trace, Math.max(0, log));
      depth = owner != log ? LOG : state.trace != trace ? TRACE : MATCH;
      log = owner;
      trace = state.trace;
      step = 0;
      place = steps.get(0).from() - 1;
      if (flat) {
        depth = nextEvent() ? EVENT : MATCH;
      }
    }

    private boolean nextEvent() {
      place++;
      while (step < steps.size() && place >= steps.get(step).to()) {
        place = ++step < steps.size() ? steps.get(step).from() : 0;
      }
      return step < steps.size();
    }

    @Override
    public @Nullable Object value(int column) {
      int index = column - firstValue;
      if (index < 0) {
        return ResultColumn.treeValue(column, SCOPE_NAMES[depth], ids, depth);
      }
      int home = index <= TRACE ? index : EVENT;
      if (flat ? home > depth : home != depth) {
        return null;
      } else if (index == MATCH_NAME) {
        return steps.get(step).name;
      }
      int source = home == LOG ? log : home == TRACE ? trace : steps.get(step).events()[place];
      if (index == EVENT_INDEX) {
        return source - state.firstEvent + 1L;
      }
      row.clear().add(source);
      requireNonNull(readers[index]).read(row, cell);
      return columns.get(column).type().read(cell, 0);
    }
  }
}
