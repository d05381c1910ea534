package io.pql.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * The filters of the cookbook and the Declare templates, as the docs spell them, against plain
 * Java.
 */
class RecipesTest {
  private static final Instant FROM = Instant.parse("2025-03-10T00:00:00Z");
  private static final Instant TO = Instant.parse("2025-04-01T00:00:00Z");

  /** The rows of a page's tables whose last cell is a statement, by their first cells. */
  private static Map<String, String> table(String page) throws IOException {
    Map<String, String> rows = new HashMap<>();
    Pattern.compile("(?m)^\\| ([^|]+) \\|(?:[^|]+\\|)? `((?:where|SELECT|MATCH) .+)` \\|$")
        .matcher(Files.readString(Fixtures.PROJECT.resolve(page)))
        .results()
        .forEach(row -> rows.put(row.group(1), row.group(2)));
    return rows;
  }

  private static Function<PlainLog, List<PlainLog>> whole(Predicate<PlainLog> test) {
    return trace -> test.test(trace) ? trace.children() : List.of();
  }

  private static boolean hasPair(
      PlainLog trace, String first, String second, BiPredicate<Integer, Integer> test) {
    List<String> names = trace.names();
    return IntStream.range(0, names.size())
        .anyMatch(
            a ->
                IntStream.range(a + 1, names.size())
                    .anyMatch(
                        b ->
                            names.get(a).equals(first)
                                && names.get(b).equals(second)
                                && test.test(a, b)));
  }

  private static String md5(PlainLog trace) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("MD5").digest(trace.name().getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  /** For each filter, the events that it keeps of a trace. */
  private static Map<String, Function<PlainLog, List<PlainLog>>> filters(PlainLog log) {
    List<List<String>> all = log.children().stream().map(PlainLog::names).toList();
    List<List<String>> variants =
        all.stream()
            .distinct()
            .sorted(Comparator.comparing(names -> -Collections.frequency(all, names)))
            .toList();
    List<PlainLog> sample =
        log.children().stream().sorted(Comparator.comparing(RecipesTest::md5)).limit(10).toList();
    Map<String, Function<PlainLog, List<PlainLog>>> filters = new HashMap<>();
    filters.put("Start with an activity", whole(t -> t.names().get(0).equals("Register")));
    filters.put(
        "End with an activity", whole(t -> t.names().get(t.names().size() - 1).equals("Decline")));
    filters.put(
        "Last over 7 days", whole(t -> t.end().isAfter(t.start().plus(Duration.ofDays(7)))));
    filters.put("Have over 6 events", whole(t -> t.children().size() > 6));
    filters.put(
        "Lie inside a window", whole(t -> !t.start().isBefore(FROM) && t.end().isBefore(TO)));
    filters.put("Overlap a window", whole(t -> !t.end().isBefore(FROM) && t.start().isBefore(TO)));
    filters.put("Follow the top two variants", whole(t -> variants.indexOf(t.names()) < 2));
    filters.put(
        "Follow the variants that cover 80%",
        whole(
            t ->
                all.stream()
                        .filter(other -> variants.indexOf(other) < variants.indexOf(t.names()))
                        .count()
                    < 0.8 * all.size()));
    filters.put("Repeat an activity", whole(t -> Set.copyOf(t.names()).size() < t.names().size()));
    filters.put(
        "Have B right after A", whole(t -> hasPair(t, "Test", "Repair", (a, b) -> b == a + 1)));
    filters.put("Have B any time after A", whole(t -> hasPair(t, "Repair", "Pay", (a, b) -> true)));
    filters.put(
        "Have B within three days of A",
        whole(
            t ->
                hasPair(
                    t,
                    "Invoice",
                    "Pay",
                    (a, b) ->
                        !t.children()
                            .get(b)
                            .time()
                            .isAfter(t.children().get(a).time().plus(Duration.ofDays(3))))));
    filters.put("Lack an activity", whole(t -> !t.names().contains("Pay")));
    filters.put(
        "Only their events up to the first A",
        t -> t.children().subList(0, t.names().indexOf("Test") + 1));
    filters.put(
        "Only their events from A to B",
        t ->
            t.names().containsAll(List.of("Diagnose", "Invoice"))
                ? t.children()
                    .subList(t.names().indexOf("Diagnose"), t.names().lastIndexOf("Invoice") + 1)
                : List.of());
    filters.put("A sample of ten, the same each time", whole(sample::contains));
    filters.put("Are in a log with a value", whole(t -> log.name().equals("Repair shop")));
    filters.put("Have a value", whole(t -> t.values().get("device").equals("phone")));
    filters.put(
        "Have an event with a value",
        whole(
            t ->
                t.children().stream()
                    .anyMatch(
                        e ->
                            Double.parseDouble(e.values().getOrDefault("cost:total", "0")) > 100)));
    filters.put(
        "Only their events with a value",
        t ->
            t.children().stream()
                .filter(e -> e.values().get("org:resource").equals("Bo"))
                .toList());
    return filters;
  }

  @TestFactory
  Stream<DynamicTest> eachFilterExportsWhatItSays() throws Exception {
    PlainLog log = PlainLog.read(Files.readAllBytes(Fixtures.EXAMPLE.resolve("repairs.xes")));
    Map<String, String> statements = table("docs/cookbook.md");
    assertThat(statements.keySet()).hasSize(20).isEqualTo(filters(log).keySet());
    return filters(log).entrySet().stream()
        .map(
            filter ->
                DynamicTest.dynamicTest(
                    filter.getKey(),
                    () -> {
                      List<PlainLog> kept =
                          log.children().stream()
                              .map(trace -> trace.with(filter.getValue().apply(trace)))
                              .filter(trace -> !trace.children().isEmpty())
                              .toList();
                      try (Connection connection = Sql.connect(Fixtures.EXAMPLE)) {
                        assertThat(PlainLog.export(connection, statements.get(filter.getKey())))
                            .isEqualTo(log.with(kept));
                      }
                    }));
  }

  @Test
  void eachTemplateFindsTheWordsThatBreakItsRule(@TempDir Path directory) throws Exception {
    Map<String, String> rules =
        Map.of(
            "Response", "[^A]*(A.*B)*[^A]*",
            "Precedence", "[^B]*(A.*B)*[^B]*",
            "Chain response", "[^A]*(AB[^A]*)*",
            "Chain precedence", "[^B]*(AB[^B]*)*",
            "Alternate response", "[^A]*(A[^A]*B[^A]*)*",
            "Alternate precedence", "[^B]*(A[^B]*B[^B]*)*",
            "Coexistence", "C*|.*A.*B.*|.*B.*A.*");
    // All words of up to five letters.
    List<String> words =
        IntStream.range(1, 1024)
            .mapToObj(n -> Integer.toString(n, 4))
            .filter(word -> !word.contains("0"))
            .map(word -> word.replace('1', 'A').replace('2', 'B').replace('3', 'C'))
            .toList();
    Xes.write(
        directory.resolve("a.xes"),
        words.size(),
        i ->
            Xes.trace(
                words.get(i),
                words
                    .get(i)
                    .chars()
                    .mapToObj(letter -> Xes.event(Character.toString(letter)))
                    .toArray(String[]::new)));
    Map<String, String> patterns = table("docs/match.md");
    assertThat(patterns.keySet()).isEqualTo(rules.keySet());
    for (Map.Entry<String, String> rule : rules.entrySet()) {
      assertThat(
              Sql.lines(
                  directory,
                  "select t:name where trace not in (" + patterns.get(rule.getKey()) + ")"))
          .as(rule.getKey())
          .isEqualTo(words.stream().filter(word -> word.matches(rule.getValue())).toList());
    }
  }
}
