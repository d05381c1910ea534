package io.pql.engine.session;

import io.pql.engine.Cancellation;
import io.pql.engine.Execution;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.operator.FieldKeys;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.NamedLog;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.ValueText;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The directly-follows graph of a result.
 *
 * @param names of the activities, by their numbers in the graph
 */
public record ProcessGraph(List<String> names, DirectlyFollowsOperator graph) {
  private static final String NO_NAME = "(no name)";

  /**
   * Takes a pass over a result, given the indexes of some of its columns.
   *
   * @param activity those whose values, joined by plus signs, are the activity
   * @param groupSize how many traces a row stands for; empty if always one
   */
  public static ProcessGraph of(
      Result result, int scope, int[] activity, OptionalInt groupSize, Cancellation cancellation) {
    DirectlyFollowsOperator graph = new DirectlyFollowsOperator();
    Map<String, Integer> numbers = new LinkedHashMap<>();
    for (Cursor rows = result.open(); rows.next(); cancellation.check()) {
      if ("event".equals(rows.value(scope))) {
        String name = activityOf(rows, activity);
        graph.add(
            numbers.computeIfAbsent(name, unused -> numbers.size()),
            DirectlyFollowsOperator.NO_TIME);
      } else {
        graph.startTrace(
            groupSize.isPresent() && rows.value(groupSize.getAsInt()) instanceof Number size
                ? size.longValue()
                : 1);
      }
    }
    graph.interrupt();
    return new ProcessGraph(List.copyOf(numbers.keySet()), graph);
  }

  private static String activityOf(Cursor row, int[] columns) {
    StringJoiner joined = new StringJoiner("+");
    boolean hasAny = false;
    for (int column : columns) {
      Object value = row.value(column);
      joined.add(value == null ? "" : ValueText.of(value));
      hasAny |= value != null;
    }
    return hasAny ? joined.toString() : NO_NAME;
  }

  /** That of whole logs. */
  public static ProcessGraph of(
      List<NamedLog> logs, @Nullable String classifier, Execution execution) {
    Dataset data = new Dataset(logs, new Dictionaries());
    FieldKeys keys =
        new FieldKeys(
            new Fields(data, execution).activity(classifier), new Worker(data, execution));
    DirectlyFollowsOperator graph = new DirectlyFollowsOperator();
    List<String> names = new ArrayList<>();
    int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
    int[] activities = new int[Rows.BATCH];
    Rows batch = new Rows();
    for (int trace = 0; trace < data.size(Scope.TRACE); trace++) {
      graph.startTrace(1);
      for (int event = starts[trace]; event < starts[trace + 1]; ) {
        event = batch.clear().addRange(event, starts[trace + 1]);
        keys.assign(batch, activities, 0);
        for (int i = 0; i < batch.size(); i++) {
          if (activities[i] == names.size()) {
            names.add(Objects.requireNonNullElse(keys.text(activities[i]), NO_NAME));
          }
          graph.add(activities[i], DirectlyFollowsOperator.NO_TIME);
        }
      }
    }
    // As after the last trace of a tree.
    graph.interrupt();
    return new ProcessGraph(names, graph);
  }
}
