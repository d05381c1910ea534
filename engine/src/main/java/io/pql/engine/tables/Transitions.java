package io.pql.engine.tables;

import static io.pql.engine.operator.DirectlyFollowsOperator.BOUNDARY;
import static io.pql.engine.operator.DirectlyFollowsOperator.NO_TIME;

import io.pql.engine.Ahead;
import io.pql.engine.expr.Field;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.operator.FieldKeys;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.Split;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Each log's activities and pairs of neighbours. Events without a name are in neither. */
public final class Transitions {
  /** One row of either table. That of an activity is {@code from} nothing. */
  public record Row(int log, String from, String to, DirectlyFollowsOperator.Tally tally) {}

  /** The graphs of one split by log, and the names of the activities that they number. */
  private record Part(Map<Integer, DirectlyFollowsOperator> graphs, List<@Nullable String> names) {}

  private final Field name;
  private final @Nullable Field time;
  private final Worker worker;
  private final List<Row> activities = new ArrayList<>();
  private final List<Row> pairs = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  /** Without a {@code time}, no pair has a mean. */
  public Transitions(Field name, @Nullable Field time, Worker worker) {
    this.name = name;
    this.time = time;
    this.worker = worker;
    List<Split> splits = Split.forOperators(worker.data());
    Map<Integer, DirectlyFollowsOperator> graphs = new LinkedHashMap<>();
    Ahead<Part> ahead = new Ahead<>(worker.threads(), splits.size(), i -> count(splits.get(i)));
    try {
      for (Split split : splits) {
        Part part = Objects.requireNonNullElseGet(ahead.take(), () -> count(split));
        int[] ours = part.names.stream().mapToInt(this::numberOf).toArray();
        part.graphs.forEach(
            (log, graph) ->
                graphs
                    .computeIfAbsent(log, unused -> new DirectlyFollowsOperator(false))
                    .merge(graph, ours));
      }
    } finally {
      ahead.stop();
    }
    graphs.forEach(this::collect);
  }

  private int numberOf(@Nullable String activity) {
    if (activity != null && numbers.putIfAbsent(activity, names.size()) == null) {
      names.add(activity);
    }
    return numbers.getOrDefault(activity, BOUNDARY);
  }

  private Part count(Split split) {
    Dataset data = worker.data();
    Part part = new Part(new LinkedHashMap<>(), new ArrayList<>());
    FieldKeys keys = new FieldKeys(name, worker);
    EventStream times = time == null ? null : new EventStream(data, time);
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    int[] firsts = data.firstRows(Scope.EVENT);
    int[] batchKeys = new int[Rows.BATCH];
    Rows batch = new Rows();
    int trace = split.first(data, Scope.TRACE);
    int end = split.end(data, Scope.EVENT);
    for (int event = split.first(data, Scope.EVENT), log = 0; event < end; ) {
      log = Dataset.owner(firsts, event, log);
      DirectlyFollowsOperator graph =
          part.graphs.computeIfAbsent(log, unused -> new DirectlyFollowsOperator(false));
      batch.clear().addRange(event, Math.min(end, firsts[log + 1]));
      keys.assign(batch, batchKeys, 0);
      for (int i = 0; i < batch.size(); i++, event++) {
        for (; event >= starts[trace]; trace++) {
          graph.startTrace();
        }
        if (batchKeys[i] == part.names.size()) {
          part.names.add(keys.text(batchKeys[i]));
        }
        if (part.names.get(batchKeys[i]) == null) {
          graph.interrupt();
        } else {
          graph.add(batchKeys[i], times == null ? NO_TIME : times.millis(event));
        }
      }
    }
    return part;
  }

  private void collect(int log, DirectlyFollowsOperator graph) {
    for (DirectlyFollowsOperator.Tally tally : graph.activities()) {
      activities.add(new Row(log, "", names.get(tally.to), tally));
    }
    for (DirectlyFollowsOperator.Tally tally : graph.successions()) {
      if (tally.from != BOUNDARY && tally.to != BOUNDARY) {
        pairs.add(new Row(log, names.get(tally.from), names.get(tally.to), tally));
      }
    }
  }

  List<Row> activities() {
    return activities;
  }

  /** By log, and in the order in which they first occur. */
  public List<Row> pairs() {
    return pairs;
  }
}
