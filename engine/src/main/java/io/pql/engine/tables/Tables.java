package io.pql.engine.tables;

import io.pql.engine.Execution;
import io.pql.engine.expr.EventIndex;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Variable;
import io.pql.engine.expr.Worker;
import io.pql.engine.result.ColumnType;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.grammar.Scope;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tables of one schema. Summaries are worked out when a statement first reads them. */
public final class Tables {
  /** Before the key of a standard attribute as it is written. These columns come last. */
  private static final String RAW = "raw:";

  private final Dataset data;
  private final int[] logIds;
  private final Execution execution;
  private final Fields fields;
  private final Map<TableKind, Relation> relations = new EnumMap<>(TableKind.class);
  private volatile @Nullable Variants variants;
  private @Nullable Transitions transitions;

  Tables(Dataset data, int[] logIds, Execution execution) {
    this.data = data;
    this.logIds = logIds;
    this.execution = execution;
    this.fields = new Fields(data, execution);
  }

  public Relation relation(TableKind kind) {
    return relations.computeIfAbsent(
        kind,
        unused ->
            switch (kind) {
              case LOGS -> logs();
              case TRACES -> traces();
              case EVENTS ->
                  events()
                      .attributes(RAW, fields.unconverted(Scope.EVENT))
                      .build(() -> data.size(Scope.EVENT));
              case EVENT_LOG ->
                  events()
                      .attributes("case:", fields.all(Scope.TRACE))
                      .attributes(RAW, fields.unconverted(Scope.EVENT))
                      .attributes(RAW + "case:", fields.unconverted(Scope.TRACE))
                      .build(() -> data.size(Scope.EVENT));
              case VARIANTS -> variantTable();
              case ACTIVITIES -> activities();
              case DIRECTLY_FOLLOWS -> directlyFollows();
            });
  }

  private long count(Scope parent, int row, Scope counted) {
    int[] starts = data.starts(parent, counted);
    return (long) starts[row + 1] - starts[row];
  }

  private Relation logs() {
    return new ColumnList(data, logIds, Scope.LOG)
        .id(Scope.LOG)
        .text("file_name", data::name)
        .number("trace_count", log -> count(Scope.LOG, log, Scope.TRACE))
        .number("event_count", log -> count(Scope.LOG, log, Scope.EVENT))
        .attributes("", fields.all(Scope.LOG))
        .attributes(RAW, fields.unconverted(Scope.LOG))
        .build(() -> data.size(Scope.LOG));
  }

  private Relation traces() {
    Field time = fields.standard(Scope.EVENT, StandardAttribute.TIMESTAMP);
    return new ColumnList(data, logIds, Scope.TRACE)
        .id(Scope.TRACE)
        .id(Scope.LOG)
        .add(
            "variant_id",
            ColumnType.BIGINT,
            false,
            () -> (frame, out) -> variants().idsOf(frame.rows(Variable.TRACE), out))
        .number("event_count", trace -> count(Scope.TRACE, trace, Scope.EVENT))
        .add(
            "start_time",
            ColumnType.TIMESTAMP,
            true,
            () -> new TimeSpan(data, time, TimeSpan.Part.START))
        .add(
            "end_time",
            ColumnType.TIMESTAMP,
            true,
            () -> new TimeSpan(data, time, TimeSpan.Part.END))
        .add(
            "duration_seconds",
            ColumnType.DOUBLE,
            true,
            () -> new TimeSpan(data, time, TimeSpan.Part.SECONDS))
        .attributes("", fields.all(Scope.TRACE))
        .attributes(RAW, fields.unconverted(Scope.TRACE))
        .build(() -> data.size(Scope.TRACE));
  }

  private ColumnList events() {
    return new ColumnList(data, logIds, Scope.EVENT)
        .id(Scope.EVENT)
        .id(Scope.TRACE)
        .id(Scope.LOG)
        .add("event_index", ColumnType.BIGINT, false, () -> new EventIndex(data))
        .attributes("", fields.all(Scope.EVENT));
  }

  private Relation variantTable() {
    return new ColumnList(data, logIds, Scope.EVENT)
        .number("variant_id", variant -> variant + 1L)
        .number("log_id", variant -> logIds[variants().log(variant)])
        .text("activities", variant -> variants().activitiesAsJson(variant))
        .number("event_count", variant -> variants().length(variant))
        .number("trace_count", variant -> variants().traceCount(variant))
        .build(() -> variants().size());
  }

  private Relation activities() {
    return new ColumnList(data, logIds, Scope.EVENT)
        .number("log_id", row -> logIds[transitions().activities().get(row).log()])
        .text("activity", row -> transitions().activities().get(row).to())
        .number("event_count", row -> transitions().activities().get(row).tally().count())
        .number("trace_count", row -> transitions().activities().get(row).tally().traces())
        .build(() -> transitions().activities().size());
  }

  private Relation directlyFollows() {
    return new ColumnList(data, logIds, Scope.EVENT)
        .number("log_id", row -> logIds[transitions().pairs().get(row).log()])
        .text("from_activity", row -> transitions().pairs().get(row).from())
        .text("to_activity", row -> transitions().pairs().get(row).to())
        .number("frequency", row -> transitions().pairs().get(row).tally().count())
        .computed(
            "mean_seconds",
            ColumnType.DOUBLE,
            true,
            (row, out, at) ->
                out.setFloat(at, transitions().pairs().get(row).tally().meanSeconds()))
        .build(() -> transitions().pairs().size());
  }

  private Variants variants() {
    Variants known = variants;
    return known != null ? known : findVariants();
  }

  private synchronized Variants findVariants() {
    if (variants == null) {
      variants =
          new Variants(
              fields.standard(Scope.EVENT, StandardAttribute.NAME),
              null,
              new Worker(data, execution));
    }
    return variants;
  }

  private synchronized Transitions transitions() {
    if (transitions == null) {
      transitions =
          new Transitions(
              fields.standard(Scope.EVENT, StandardAttribute.NAME),
              fields.standard(Scope.EVENT, StandardAttribute.TIMESTAMP),
              new Worker(data, execution));
    }
    return transitions;
  }
}
