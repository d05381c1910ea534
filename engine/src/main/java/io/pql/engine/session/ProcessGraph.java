package io.pql.engine.session;

import io.pql.engine.Cancellation;
import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * The directly-follows graph of a result in the shape of a tree.
 *
 * @param names of the activities, by their numbers in the graph
 */
public record ProcessGraph(List<String> names, DirectlyFollowsOperator graph) {
  /**
   * Takes a pass over a result, given the indexes of three of its columns.
   *
   * @param groupSize how many traces a row stands for; empty if always one
   */
  public static ProcessGraph of(
      Result result, int scope, int activity, OptionalInt groupSize, Cancellation cancellation) {
    DirectlyFollowsOperator graph = new DirectlyFollowsOperator();
    Map<String, Integer> numbers = new LinkedHashMap<>();
    for (Cursor rows = result.open(); rows.next(); cancellation.check()) {
      if ("event".equals(rows.value(scope))) {
        String name = Objects.toString(rows.value(activity), "(no name)");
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
}
