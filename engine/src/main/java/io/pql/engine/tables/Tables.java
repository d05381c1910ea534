package io.pql.engine.tables;

import io.pql.engine.Execution;
import io.pql.engine.expr.EventIndex;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.FieldReader;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Variable;
import io.pql.engine.expr.Worker;
import io.pql.engine.result.ColumnType;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The tables of one schema. Summaries are worked out when a statement first reads them. */
public final class Tables {
  /** Before the key of a standard attribute as it is written. These columns come last. */
  private static final String RAW = "raw:";

  private final Dataset data;
  private final int[] logIds;
  private final @Nullable String classifier;
  private final Execution execution;
  private final Fields fields;
  private final Map<TableKind, Relation> relations = new EnumMap<>(TableKind.class);
  private volatile @Nullable Variants variants;
  private @Nullable Transitions transitions;

  private volatile @Nullable Instances instances;
  private @Nullable Field activity;

  Tables(Dataset data, int[] logIds, @Nullable String classifier, Execution execution) {
    this.classifier = classifier;
    this.data = data;
    this.logIds = logIds;
    this.execution = execution;
    this.fields = new Fields(data, execution);
  }

  public synchronized Relation relation(TableKind kind) {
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
              case ACTIVITY_INSTANCES -> activityInstances();
              case DIRECTLY_FOLLOWS -> directlyFollows();
            });
  }

  /** The events, with one more column at the end: their activity, as the summaries have it. */
  public Relation eventsWithActivity() {
    return events()
        .attributes(RAW, fields.unconverted(Scope.EVENT))
        .attributes("", List.of(activity()))
        .build(() -> data.size(Scope.EVENT));
  }

  public Dataset data() {
    return data;
  }

  /** The id of the log in a row of {@link #data}. */
  public int logId(int log) {
    return logIds[log];
  }

  /** The attributes that the table of a scope has, in the order of their columns. */
  public synchronized List<Field> attributes(Scope scope) {
    return fields.all(scope);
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
        .reference("log_id", Scope.LOG, false, variant -> logIds[variants().log(variant)])
        .text("activities", variant -> variants().activitiesAsJson(variant))
        .number("event_count", variant -> variants().length(variant))
        .number("trace_count", variant -> variants().traceCount(variant))
        .build(() -> variants().size());
  }

  private Relation activities() {
    return new ColumnList(data, logIds, Scope.EVENT)
        .reference(
            "log_id", Scope.LOG, false, row -> logIds[transitions().activities().get(row).log()])
        .text("activity", row -> transitions().activities().get(row).to())
        .number("event_count", row -> transitions().activities().get(row).tally().count())
        .number("trace_count", row -> transitions().activities().get(row).tally().traces())
        .build(() -> transitions().activities().size());
  }

  private Relation directlyFollows() {
    return new ColumnList(data, logIds, Scope.EVENT)
        .reference("log_id", Scope.LOG, false, row -> logIds[transitions().pairs().get(row).log()])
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

  private Relation activityInstances() {
    Field time = fields.standard(Scope.EVENT, StandardAttribute.TIMESTAMP);
    Field resource = fields.standard(Scope.EVENT, StandardAttribute.RESOURCE);
    Field ownStart = fields.raw(Scope.EVENT, "start_timestamp");
    fields.warnOfKinds(ownStart, Kinds.mask(Kinds.DATE), "the start of an activity instance");
    Supplier<InstanceTimes> times = () -> new InstanceTimes(data, instances(), time, ownStart);
    return new ColumnList(data, logIds, Scope.EVENT)
        .number("instance_id", row -> row + 1L)
        .reference(
            "trace_id",
            Scope.TRACE,
            false,
            row ->
                Dataset.owner(data.starts(Scope.TRACE, Scope.EVENT), instances().firstEvent(row), 0)
                    + 1L)
        .reference(
            "log_id",
            Scope.LOG,
            false,
            row ->
                logIds[Dataset.owner(data.firstRows(Scope.EVENT), instances().firstEvent(row), 0)])
        .read("activity", ColumnType.VARCHAR, () -> ofEitherEvent(activity()))
        .read("resource", ColumnType.VARCHAR, () -> ofEitherEvent(resource))
        .reference("start_event_id", Scope.EVENT, false, row -> instances().firstEvent(row) + 1L)
        .reference("end_event_id", Scope.EVENT, true, row -> instances().lastEvent(row) + 1L)
        .read("start_time", ColumnType.TIMESTAMP, () -> times.get()::start)
        .read("end_time", ColumnType.TIMESTAMP, () -> times.get()::end)
        .read("service_seconds", ColumnType.DOUBLE, () -> times.get()::service)
        .read("waiting_seconds", ColumnType.DOUBLE, () -> times.get()::waiting)
        .build(() -> instances().size());
  }

  /** The value of the event that completes an instance, or else of the one that starts it. */
  private ColumnList.Cell ofEitherEvent(Field field) {
    FieldReader reader = new FieldReader(data, Term.Read.of(field));
    Vector cell = data.newVector(1);
    return (row, out, at) -> {
      reader.read(Math.max(instances().lastEvent(row), instances().firstEvent(row)), cell);
      if (cell.isNull(0)) {
        reader.read(instances().firstEvent(row), cell);
      }
      out.copy(at, cell, 0);
    };
  }

  private synchronized Field activity() {
    if (activity == null) {
      activity = fields.activity(classifier);
    }
    return activity;
  }

  private Instances instances() {
    Instances known = instances;
    return known != null ? known : findInstances();
  }

  private synchronized Instances findInstances() {
    if (instances == null) {
      instances = new Instances(activity(), fields, new Worker(data, execution));
    }
    return instances;
  }

  private Variants variants() {
    Variants known = variants;
    return known != null ? known : findVariants();
  }

  private synchronized Variants findVariants() {
    if (variants == null) {
      variants = new Variants(activity(), classifier, new Worker(data, execution));
    }
    return variants;
  }

  private synchronized Transitions transitions() {
    if (transitions == null) {
      transitions =
          new Transitions(
              activity(),
              fields.standard(Scope.EVENT, StandardAttribute.TIMESTAMP),
              new Worker(data, execution));
    }
    return transitions;
  }
}
