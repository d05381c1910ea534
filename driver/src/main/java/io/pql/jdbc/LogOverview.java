package io.pql.jdbc;

import io.pql.engine.expr.Field;
import io.pql.engine.operator.DirectlyFollowsOperator;
import io.pql.engine.result.ColumnType;
import io.pql.engine.result.ComponentResult;
import io.pql.engine.session.Session;
import io.pql.engine.session.TreeLogs;
import io.pql.engine.store.Column;
import io.pql.engine.tables.Profile;
import io.pql.engine.tables.TimeSpan;
import io.pql.engine.value.Attribute;
import io.pql.grammar.Scope;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A profile behind the API. {@code clock} times its work, and translates its failures. */
record LogOverview(Profile profile, Answer.Clock clock) implements Overview {
  private static final String NO_NAME = "(no name)";

  static Overview of(PqlResultSet rows, Session session) throws SQLException {
    Answer answer = rows.answer();
    String classifier = session.options().classifier();
    if (answer.result() instanceof ComponentResult chosen) {
      return new LogOverview(
          answer.pass(() -> new Profile(chosen.logs(), classifier, answer.execution())),
          answer.clock());
    }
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
    TreeLogs tree =
        new TreeLogs(
            scope.getAsInt(), activity, rows.indexOf("e:timestamp"), rows.indexOf("group_size"));
    return new LogOverview(
        answer.pass(
            () ->
                new Profile(
                    tree.read(answer.result(), answer.execution().cancellation()),
                    null,
                    answer.execution())),
        answer.clock());
  }

  @Override
  public List<Overview> logs() throws SQLException {
    return clock.pass(profile::split).stream()
        .<Overview>map(one -> new LogOverview(one, clock))
        .toList();
  }

  @Override
  public String name() {
    return IntStream.range(0, profile.data().size(Scope.LOG))
        .mapToObj(profile.data()::name)
        .collect(Collectors.joining(", "));
  }

  @Override
  public long caseCount() {
    return profile.data().size(Scope.TRACE);
  }

  @Override
  public long eventCount() {
    return profile.data().size(Scope.EVENT);
  }

  @Override
  public long variantCount() throws SQLException {
    return clock.pass(profile::variantCount);
  }

  @Override
  public List<Variant> topVariants(int count) throws SQLException {
    return clock.pass(() -> profile.topVariants(count)).stream()
        .map(variant -> new Variant(variant.activities(), variant.json(), variant.traces()))
        .toList();
  }

  @Override
  public Optional<Period> period() throws SQLException {
    LongSummaryStatistics starts = clock.pass(() -> profile.spanRange(TimeSpan.Part.START));
    LongSummaryStatistics ends = clock.pass(() -> profile.spanRange(TimeSpan.Part.END));
    return starts.getCount() == 0
        ? Optional.empty()
        : Optional.of(
            new Period(Instant.ofEpochMilli(starts.getMin()), Instant.ofEpochMilli(ends.getMax())));
  }

  @Override
  public long[] durations() throws SQLException {
    return clock.pass(profile::durations);
  }

  @Override
  public long[] eventsBetween(List<Instant> bounds) throws SQLException {
    long[] counts =
        clock.pass(
            () ->
                profile.eventsBetween(bounds.stream().mapToLong(Instant::toEpochMilli).toArray()));
    return Arrays.copyOfRange(counts, 1, Math.max(1, bounds.size()));
  }

  @Override
  public long pairCount() throws SQLException {
    return clock.pass(profile::pairCount);
  }

  @Override
  public ProcessMap map(boolean withTimes) throws SQLException {
    return clock.pass(
        () -> {
          Profile.Flow flow = profile.flow(withTimes);
          return new ProcessMap(
              flow.graph().activities().stream()
                  .map(
                      tally ->
                          new ProcessMap.Activity(
                              nameOf(tally.to, flow), tally.count(), tally.traces()))
                  .toList(),
              flow.graph().successions().stream()
                  .map(
                      tally ->
                          new ProcessMap.Succession(
                              endOf(tally.from, flow),
                              endOf(tally.to, flow),
                              tally.count(),
                              tally.medianSeconds()))
                  .toList());
        });
  }

  private static String nameOf(int activity, Profile.Flow flow) {
    String name = flow.names().get(activity);
    if (name != null) {
      return name;
    }
    // An activity may really be called so.
    String made = NO_NAME;
    while (flow.names().contains(made)) {
      made = "(" + made + ")";
    }
    return made;
  }

  private static @Nullable String endOf(int activity, Profile.Flow flow) {
    return activity == DirectlyFollowsOperator.BOUNDARY ? null : nameOf(activity, flow);
  }

  @Override
  public List<Attribute> attributes() throws SQLException {
    List<Attribute> attributes = new ArrayList<>();
    for (Scope scope : Scope.values()) {
      for (Field field : clock.pass(() -> profile.attributes(scope))) {
        attributes.add(
            new Attribute(
                scope.toString(),
                field.key(),
                field.spelling(),
                ColumnType.of(field.kinds()).name()));
      }
    }
    return attributes;
  }

  @Override
  public List<Column> columns() {
    return IntStream.range(0, profile.data().size(Scope.LOG))
        .boxed()
        .flatMap(log -> profile.data().log(log).header().origins().stream())
        .map(origin -> new Column(origin.column(), origin.attribute(), origin.type()))
        .toList();
  }
}
