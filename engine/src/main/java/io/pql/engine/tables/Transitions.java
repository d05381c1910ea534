package io.pql.engine.tables;

import static io.pql.engine.operator.DirectlyFollowsOperator.BOUNDARY;
import static java.util.Objects.requireNonNull;

import io.pql.engine.expr.Field;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.operator.FieldKeys;
import io.pql.engine.store.Dataset;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each log's activities and pairs of neighbours. Events without a name are in neither. */
final class Transitions {
  /** One row of either table. That of an activity is {@code from} nothing. */
  record Row(int log, String from, String to, DirectlyFollowsOperator.Tally tally) {}

  private final List<Row> activities = new ArrayList<>();
  private final List<Row> pairs = new ArrayList<>();
  private final List<@Nullable String> names = new ArrayList<>();

  Transitions(Field name, Field time, Worker worker) {
    Dataset data = worker.data();
    FieldKeys keys = new FieldKeys(name, worker);
    EventStream times = new EventStream(data, time);
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    int[] batchKeys = new int[Rows.BATCH];
    Rows batch = new Rows();
    int trace = -1;
    for (int log = 0; log < data.size(Scope.LOG); log++) {
      DirectlyFollowsOperator graph = new DirectlyFollowsOperator(false);
      int event = data.firstRows(Scope.EVENT)[log];
      while (event < data.firstRows(Scope.EVENT)[log + 1]) {
        batch.clear().addRange(event, data.firstRows(Scope.EVENT)[log + 1]);
        keys.assign(batch, batchKeys, 0);
        for (int i = 0; i < batch.size(); i++, event++) {
          for (; event >= starts[trace + 1]; trace++) {
            graph.startTrace();
          }
          if (batchKeys[i] == names.size()) {
            names.add(keys.text(batchKeys[i]));
          }
          if (names.get(batchKeys[i]) == null) {
            graph.interrupt();
          } else {
            graph.add(batchKeys[i], times.millis(event));
          }
        }
      }
      collect(log, graph);
    }
  }

  private void collect(int log, DirectlyFollowsOperator graph) {
    for (DirectlyFollowsOperator.Tally tally : graph.activities()) {
      activities.add(new Row(log, "", nameOf(tally.to), tally));
    }
    for (DirectlyFollowsOperator.Tally tally : graph.successions()) {
      if (tally.from != BOUNDARY && tally.to != BOUNDARY) {
        pairs.add(new Row(log, nameOf(tally.from), nameOf(tally.to), tally));
      }
    }
  }

  private String nameOf(int activity) {
    return requireNonNull(names.get(activity));
  }

  List<Row> activities() {
    return activities;
  }

  List<Row> pairs() {
    return pairs;
  }
}
