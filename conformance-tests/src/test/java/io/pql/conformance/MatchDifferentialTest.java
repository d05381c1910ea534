package io.pql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Generated patterns give the matches that a naive evaluator over lists of objects finds. */
class MatchDifferentialTest {
  private record Event(int id, String type, Long qty) {}

  /** What a condition can see: the trace, and the events of the first statement. */
  private record View(List<Event> trace, List<Event> joined) {}

  private record Condition(String text, BiPredicate<Event, View> test) {}

  private record Selector(String text, UnaryOperator<List<List<Event>>> apply) {}

  private record Step(String text, Condition filter, Condition join, List<Selector> selectors) {
    List<List<Event>> run(List<Event> trace, List<Event> joined) {
      View view = new View(trace, joined);
      List<Event> passing =
          trace.stream()
              .filter(
                  event ->
                      filter.test.test(event, view)
                          && (join == null || join.test.test(event, view)))
              .toList();
      List<List<Event>> matches = passing.isEmpty() ? List.of() : List.of(passing);
      for (Selector selector : selectors) {
        matches = selector.apply.apply(matches);
      }
      return matches;
    }
  }

  private static final Comparator<Event> BY_QTY =
      Comparator.comparing(Event::qty, Comparator.nullsLast(Comparator.naturalOrder()));

  private static final List<Selector> SELECTORS =
      List.of(
          new Selector(
              "ALL", matches -> flatten(matches).isEmpty() ? List.of() : List.of(flatten(matches))),
          new Selector("ANY", matches -> List.of(flatten(matches))),
          new Selector(
              "NONE", matches -> flatten(matches).isEmpty() ? List.of(List.of()) : List.of()),
          new Selector("EACH", matches -> flatten(matches).stream().map(List::of).toList()),
          new Selector(
              "GROUPED BY qty",
              matches ->
                  matches.stream()
                      .flatMap(
                          match ->
                              match.stream()
                                  .collect(
                                      Collectors.groupingBy(
                                          event -> Optional.ofNullable(event.qty),
                                          LinkedHashMap::new,
                                          Collectors.toList()))
                                  .values()
                                  .stream())
                      .toList()),
          eachMatch("FIRST", match -> match.subList(0, Math.min(1, match.size()))),
          eachMatch("LAST 2", match -> match.subList(Math.max(0, match.size() - 2), match.size())),
          eachMatch("IN ORDER BY qty", match -> match.stream().sorted(BY_QTY).toList()),
          eachMatch(
              "IN DESCENDING ORDER BY qty",
              match -> match.stream().sorted(BY_QTY.reversed()).toList()));

  private static final List<Condition> FILTERS =
      List.of(
          new Condition("TYPE 'a'", (event, view) -> "a".equals(event.type)),
          new Condition(
              "type IS NOT 'b'", (event, view) -> event.type != null && !event.type.equals("b")),
          new Condition(
              "type =~ /b$/", (event, view) -> event.type != null && event.type.endsWith("b")),
          new Condition("qty NOT IN [0, 1]", (event, view) -> event.qty == null || event.qty > 1),
          new Condition(
              "NOT (qty * 2 - id >= -1)",
              (event, view) -> !(event.qty != null && event.qty * 2 - event.id >= -1)),
          new Condition("upper(type) + 'x' = 'ABx'", (event, view) -> "ab".equals(event.type)),
          new Condition(
              "(id + 1) / 2 < (COUNT id) - qty",
              (event, view) ->
                  event.qty != null && (event.id + 1) / 2.0 < view.trace.size() - event.qty),
          new Condition("id <= 3", (event, view) -> event.id <= 3),
          new Condition(
              "qty = (MAX qty WHERE id > 0)",
              (event, view) ->
                  event.qty != null
                      && view.trace.stream()
                          .allMatch(other -> other.qty == null || other.qty <= event.qty)),
          new Condition(
              "id > (id FIRST WHERE TYPE 'b')",
              (event, view) ->
                  view.trace.stream()
                      .anyMatch(other -> "b".equals(other.type) && other.id < event.id)),
          new Condition(
              "(COUNT id WHERE type = ^type AND id < ^id) >= 1",
              (event, view) ->
                  view.trace.stream()
                      .anyMatch(
                          other ->
                              other.id < event.id
                                  && event.type != null
                                  && event.type.equals(other.type))),
          new Condition(
              "(SUM qty WHERE ^id <= id) > 2",
              (event, view) ->
                  view.trace.stream()
                          .filter(other -> other.id >= event.id && other.qty != null)
                          .mapToLong(Event::qty)
                          .sum()
                      > 2),
          new Condition(
              "(UNION type WHERE qty > 0) INCLUDES type",
              (event, view) ->
                  view.trace.stream()
                      .anyMatch(
                          other ->
                              other.qty != null
                                  && other.qty > 0
                                  && event.type != null
                                  && event.type.equals(other.type))));

  private static final List<Condition> JOINS =
      List.of(
          new Condition(
              "id > first.id",
              (event, view) -> view.joined.stream().anyMatch(other -> event.id > other.id)),
          new Condition(
              "id = first.id + 1",
              (event, view) -> view.joined.stream().anyMatch(other -> event.id == other.id + 1)),
          new Condition(
              "qty + 1 = first.qty",
              (event, view) ->
                  view.joined.stream()
                      .anyMatch(
                          other ->
                              event.qty != null
                                  && other.qty != null
                                  && event.qty + 1 == other.qty)),
          new Condition(
              "NOT type = first.type",
              (event, view) ->
                  view.joined.stream()
                      .noneMatch(other -> event.type != null && event.type.equals(other.type))),
          new Condition(
              "first.id >= id",
              (event, view) -> view.joined.stream().anyMatch(other -> event.id <= other.id)),
          new Condition(
              "qty = first.qty",
              (event, view) ->
                  view.joined.stream()
                      .anyMatch(other -> event.qty != null && event.qty.equals(other.qty))),
          new Condition(
              "(COUNT id WHERE id = first.id AND id < ^id) = 0",
              (event, view) -> view.joined.stream().noneMatch(other -> other.id < event.id)));

  private static Selector eachMatch(String text, UnaryOperator<List<Event>> change) {
    return new Selector(text, matches -> matches.stream().map(change).toList());
  }

  private static List<Event> flatten(List<List<Event>> matches) {
    return matches.stream().flatMap(List::stream).toList();
  }

  @Property(tries = 50, seed = "20260104", shrinking = ShrinkingMode.OFF)
  void agreesWithANaiveEvaluator(@ForAll long seed) throws Exception {
    compare(new Random(seed), RandomLogs.Size.SMALL);
  }

  @Property(tries = 1, seed = "20260107", shrinking = ShrinkingMode.OFF)
  void agreesAcrossVectorsBlocksAndFiles(@ForAll long seed) throws Exception {
    compare(new Random(seed), RandomLogs.Size.LARGE);
  }

  private static void compare(Random random, RandomLogs.Size size) throws Exception {
    try (RandomLogs logs = new RandomLogs(random, size);
        Connection driver = Sql.connect(logs.directory)) {
      Map<String, List<Event>> traces = new LinkedHashMap<>();
      for (List<Object> row :
          Sql.rows(
              logs.oracle,
              "SELECT t.name, e.place, e.name, e.qty FROM T t LEFT JOIN E e ON e.trace = t.id ORDER"
                  + " BY t.id, e.id")) {
        List<Event> events =
            traces.computeIfAbsent((String) row.get(0), unused -> new ArrayList<>());
        if (row.get(1) != null) {
          events.add(new Event((Integer) row.get(1), (String) row.get(2), (Long) row.get(3)));
        }
      }
      for (int i = 0; i < (size == RandomLogs.Size.SMALL ? 15 : 40); i++) {
        List<Step> steps =
            IntStream.range(0, 1 + random.nextInt(3))
                .mapToObj(index -> step(random, index))
                .toList();
        String pattern = steps.stream().map(Step::text).collect(Collectors.joining("; "));
        // On a long trace, a second statement that splits or is joined multiplies the work.
        if (size == RandomLogs.Size.LARGE
            && (steps.size() > 2 || (steps.size() == 2 && pattern.contains("EACH")))) {
          continue;
        }
        List<String> expected = new ArrayList<>();
        traces.forEach(
            (name, events) ->
                extend(
                    steps,
                    events,
                    List.of(),
                    match -> expected.add(name + flatten(match).stream().map(Event::id).toList())));
        List<String> actual =
            Node.at(1, Node.read(driver, pattern)).stream()
                .flatMap(
                    trace ->
                        trace.children().stream()
                            .map(
                                match ->
                                    trace.values().get("trace:concept:name")
                                        + match.children().stream()
                                            .map(event -> event.values().get("event_index"))
                                            .toList()
                                            .toString()))
                .toList();
        assertThat(actual).as("%s in %s", pattern, logs.directory).isEqualTo(expected);
      }
    }
  }

  private static void extend(
      List<Step> steps,
      List<Event> trace,
      List<List<Event>> soFar,
      Consumer<List<List<Event>>> found) {
    if (soFar.size() == steps.size()) {
      found.accept(soFar);
      return;
    }
    Step step = steps.get(soFar.size());
    List<List<Event>> matches = step.run(trace, soFar.isEmpty() ? null : soFar.get(0));
    for (List<Event> match :
        step.join == null || matches.isEmpty() ? matches : List.of(flatten(matches))) {
      extend(steps, trace, Stream.concat(soFar.stream(), Stream.of(match)).toList(), found);
    }
  }

  private static Step step(Random random, int index) {
    List<Selector> selectors =
        Stream.generate(() -> RandomCondition.oneOf(random, SELECTORS))
            .limit(1 + random.nextInt(2))
            .toList();
    Condition filter = combine(random, FILTERS);
    Condition join = index > 0 && random.nextInt(3) > 0 ? combine(random, JOINS) : null;
    String written =
        selectors.stream()
            .map(Selector::text)
            .reduce((earlier, later) -> later + " " + earlier)
            .orElseThrow();
    return new Step(
        "MATCH "
            + written
            + (index == 0 ? " AS first" : "")
            + " WHERE "
            + filter.text
            + (join == null ? "" : " JOINING first WHERE " + join.text),
        filter,
        join,
        selectors);
  }

  private static Condition combine(Random random, List<Condition> choices) {
    Condition one = RandomCondition.oneOf(random, choices);
    Condition other = RandomCondition.oneOf(random, choices);
    return switch (random.nextInt(3)) {
      case 0 -> new Condition("(" + one.text + " OR " + other.text + ")", one.test.or(other.test));
      case 1 -> new Condition(one.text + " AND " + other.text, one.test.and(other.test));
      default -> one;
    };
  }
}
