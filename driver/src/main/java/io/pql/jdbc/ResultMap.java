package io.pql.jdbc;

import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.result.ComponentResult;
import io.pql.engine.session.ProcessGraph;
import io.pql.engine.session.Session;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The process map of a result. */
record ResultMap(List<Activity> activities, List<Succession> successions) implements ProcessMap {
  static ProcessMap of(PqlResultSet rows, Session session) throws SQLException {
    Answer answer = rows.answer();
    ProcessGraph map =
        answer.result() instanceof ComponentResult chosen
            ? answer.pass(
                () ->
                    ProcessGraph.of(
                        chosen.logs(), session.options().classifier(), answer.execution()))
            : ofTree(rows, session);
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

  private static ProcessGraph ofTree(PqlResultSet rows, Session session) throws SQLException {
    Answer answer = rows.answer();
    String classifier = session.options().classifier();
    List<String> names =
        classifier == null
            ? List.of("e:name")
            : answer.pass(() -> session.classifierColumns(classifier, answer.execution()));
    OptionalInt scope = rows.indexOf("scope");
    int[] activity = names.stream().flatMapToInt(name -> rows.indexOf(name).stream()).toArray();
    if (scope.isEmpty() || activity.length < names.size()) {
      throw ErrorCode.NO_SUCH_COLUMN.exception(
          "a process map needs traces with their activities; select "
              + (classifier == null ? "e:name" : "[e:c:" + classifier + "]")
              + " in PQL, or trace_id in SQL");
    }
    return answer.pass(
        () ->
            ProcessGraph.of(
                answer.result(),
                scope.getAsInt(),
                activity,
                rows.indexOf("group_size"),
                answer.execution().cancellation()));
  }

  private static @Nullable String nameOf(int activity, ProcessGraph map) {
    return activity == DirectlyFollowsOperator.BOUNDARY ? null : map.names().get(activity);
  }
}
