package io.pql.engine.tables;

import io.pql.engine.Execution;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.operator.FieldKeys;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.NamedLog;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.value.Dictionaries;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** Counts, variants, times and the flow of some logs. Each is worked out when it is asked for. */
public final class Profile {
  /**
   * The directly-follows graph.
   *
   * @param names of the activities, by their numbers in the graph; null for events without one
   */
  public record Flow(List<@Nullable String> names, DirectlyFollowsOperator graph) {}

  /** A sequence of activities, which is also given as the table of variants has it. */
  public record Variant(List<@Nullable String> activities, String json, int traces) {}

  private final Dataset data;
  private final @Nullable String classifier;
  private final Execution execution;
  private final Fields fields;

  public Profile(List<NamedLog> logs, @Nullable String classifier, Execution execution) {
    this.data = new Dataset(logs, new Dictionaries());
    this.classifier = classifier;
    this.execution = execution;
    this.fields = new Fields(data, execution);
  }

  /** One for each log. */
  public List<Profile> split() {
    List<Profile> each = new ArrayList<>();
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      each.add(
          new Profile(
              List.of(new NamedLog(data.logName(log), data.log(log))), classifier, execution));
    }
    return each;
  }

  public Dataset data() {
    return data;
  }

  public List<Field> attributes(Scope scope) {
    return fields.all(scope);
  }

  private Field time() {
    return fields.standard(Scope.EVENT, StandardAttribute.TIMESTAMP);
  }

  private Variants variants() {
    return new Variants(fields.activity(classifier), classifier, new Worker(data, execution));
  }

  public int variantCount() {
    return variants().size();
  }

  /** The commonest first; of equally common ones, that which appears first. */
  public List<Variant> topVariants(int count) {
    Variants variants = variants();
    long[] order = new long[variants.size()];
    for (int variant = 0; variant < order.length; variant++) {
      order[variant] = ((long) -variants.traceCount(variant) << Integer.SIZE) | variant;
    }
    Arrays.sort(order);
    List<Variant> top = new ArrayList<>();
    for (int i = 0; i < Math.min(count, order.length); i++) {
      int variant = (int) order[i];
      top.add(
          new Variant(
              variants.activities(variant),
              variants.activitiesAsJson(variant),
              variants.traceCount(variant)));
    }
    return top;
  }

  /** The least and the greatest start or end of a trace. */
  public LongSummaryStatistics spanRange(TimeSpan.Part part) {
    LongSummaryStatistics range = new LongSummaryStatistics();
    for (long millis : spans(part)) {
      range.accept(millis);
    }
    return range;
  }

  /** The milliseconds of each trace that has a timestamp, ascending. */
  public long[] durations() {
    long[] millis = spans(TimeSpan.Part.SECONDS);
    Arrays.sort(millis);
    return millis;
  }

  private long[] spans(TimeSpan.Part part) {
    TimeSpan spans = new TimeSpan(data, time(), part);
    long[] millis = new long[data.size(Scope.TRACE)];
    int count = 0;
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      execution.cancellation().check();
      count = spans.millisOf(log, millis, count);
    }

    return Arrays.copyOf(millis, count);
  }

  /**
   * How many events lie before the first of some ascending instants, between each two, and after.
   */
  public long[] eventsBetween(long[] bounds) {
    EventStream times = new EventStream(data, time());
    long[] counts = new long[bounds.length + 1];
    for (int event = 0; event < data.size(Scope.EVENT); event++) {
      int slot = times.slot(event);
      if (slot == 0) {
        execution.cancellation().check();
      }
      if (!times.values().isNull(slot)) {
        counts[Math.abs(Arrays.binarySearch(bounds, times.values().bits[slot]) + 1)]++;
      }
    }
    return counts;
  }

  public int instanceCount() {
    return new Instances(fields.activity(classifier), fields, new Worker(data, execution)).size();
  }

  /** How many activity instances have a start and a complete event. */
  public int pairCount() {
    if (!Instances.hasStarts(data, fields)) {
      return 0;
    }
    Instances instances =
        new Instances(fields.activity(classifier), fields, new Worker(data, execution));
    int pairs = 0;
    for (int i = 0; i < instances.size(); i++) {
      pairs += instances.lastEvent(i) > instances.firstEvent(i) ? 1 : 0;
    }
    return pairs;
  }

  /** With times, the heap holds one for each event. */
  public Flow flow(boolean withTimes) {
    FieldKeys keys = new FieldKeys(fields.activity(classifier), new Worker(data, execution));
    EventStream times = new EventStream(data, time());
    DirectlyFollowsOperator graph = new DirectlyFollowsOperator(withTimes);
    List<@Nullable String> names = new ArrayList<>();
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    int[] activities = new int[Rows.BATCH];
    Rows batch = new Rows();
    for (int event = 0, trace = -1; event < data.size(Scope.EVENT); ) {
      batch.clear().addRange(event, data.size(Scope.EVENT));
      keys.assign(batch, activities, 0);
      for (int i = 0; i < batch.size(); i++, event++) {
        for (; event >= starts[trace + 1]; trace++) {
          graph.startTrace();
        }
        if (activities[i] == names.size()) {
          names.add(keys.text(activities[i]));
        }
        graph.add(activities[i], withTimes ? times.millis(event) : DirectlyFollowsOperator.NO_TIME);
      }
    }
    graph.interrupt();
    return new Flow(names, graph);
  }
}
