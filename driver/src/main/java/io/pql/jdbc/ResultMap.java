package io.pql.jdbc;

import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.session.ProcessGraph;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The process map of a result. */
record ResultMap(List<Activity> activities, List<Succession> successions) implements ProcessMap {
  static ProcessMap of(PqlResultSet rows) throws SQLException {
    OptionalInt scope = rows.indexOf("scope");
    OptionalInt activity = rows.indexOf("e:name");
    if (scope.isEmpty() || activity.isEmpty()) {
      throw ErrorCode.NO_SUCH_COLUMN.exception(
          "a process map needs traces with their activities; select e:name in PQL");
    }
    OptionalInt groupSize = rows.indexOf("group_size");
    Answer answer = rows.answer();
    ProcessGraph map =
        answer.pass(
            () ->
                ProcessGraph.of(
                    answer.result(),
                    scope.getAsInt(),
                    activity.getAsInt(),
                    groupSize,
                    answer.execution().cancellation()));
    return new ResultMap(
        map.graph().activities().stream()
            .map(tally -> new Activity(map.names().get(tally.to), tally.count()))
            .toList(),
        map.graph().successions().stream()
            .map(
                tally ->
                    new Succession(nameOf(tally.from, map), nameOf(tally.to, map), tally.count()))
            .toList());
  }

  private static @Nullable String nameOf(int activity, ProcessGraph map) {
    return activity == DirectlyFollowsOperator.BOUNDARY ? null : map.names().get(activity);
  }
}
