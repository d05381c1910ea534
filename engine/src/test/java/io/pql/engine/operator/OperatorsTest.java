package io.pql.engine.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.pql.engine.Cancellation;
import io.pql.engine.Execution;
import io.pql.engine.TestLogs;
import io.pql.engine.Threads;
import io.pql.engine.expr.Accumulator;
import io.pql.engine.expr.FunctionEntry;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.Rows;
import io.pql.engine.expr.Runs;
import io.pql.engine.expr.Term;
import io.pql.engine.expr.Worker;
import io.pql.engine.operator.Batches.AtBoundaries;
import io.pql.engine.store.Dataset;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Operator;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each shared operator by itself, against the same work done with Java's collections. */
class OperatorsTest {
  private final Dictionaries dictionaries = new Dictionaries();

  /** The number of each item among the distinct ones, as they first appear. */
  private static <T> int[] numbered(List<T> items) {
    Map<T, Integer> numbers = new HashMap<>();
    return items.stream()
        .mapToInt(item -> numbers.computeIfAbsent(item, unused -> numbers.size()))
        .toArray();
  }

  private static Object asDouble(Object value) {
    return value instanceof Number number ? (Object) number.doubleValue() : value;
  }

  @AtBoundaries
  void filterKeepsTheRowsThatPass(int count) throws IOException {
    List<String> traces = Batches.traces(count);
    String names = String.join("", traces);
    Worker worker = Batches.workerOn(traces);
    Term test =
        new Term.Binary(
            Operator.EQUAL,
            Term.Read.of(Batches.names(worker)),
            new Term.Constant("a", Kinds.SCALARS),
            Kinds.mask(Kinds.BOOLEAN));
    BitSet rows = new BitSet();
    IntStream.range(0, count).filter(row -> row != 1000).forEach(rows::set);
    assertThat(
            new FilterOperator(worker.compile(test), worker)
                .passing(worker.data(), Scope.EVENT, rows).stream().toArray())
        .isEqualTo(rows.stream().filter(row -> names.charAt(row) == 'a').toArray());
  }

  @AtBoundaries
  void groupNumbersCombinationsAndMergesAsOnePassWould(int count) {
    List<List<Object>> columns =
        List.of(Batches.mixed(count, 1), Batches.mixed(count, 2), Batches.mixed(count, 1));
    GroupOperator merged = new GroupOperator(3, dictionaries);
    int[] groups = new int[count];
    for (int from = 0; from < count; from += Rows.BATCH) {
      int start = from;
      int end = Math.min(count, from + Rows.BATCH);
      Vector[] keys =
          columns.stream()
              .map(column -> Batches.vectorOf(column.subList(start, end), dictionaries))
              .toArray(Vector[]::new);
      GroupOperator part = new GroupOperator(3, dictionaries);
      part.assign(keys, end - start, groups, start);
      int[] numbers = merged.merge(part);
      for (int i = start; i < end; i++) {
        groups[i] = numbers[groups[i]];
        assertThat(merged.find(keys, i - start)).isEqualTo(groups[i]);
      }
    }
    assertThat(groups)
        .isEqualTo(
            numbered(
                IntStream.range(0, count)
                    .mapToObj(i -> columns.stream().map(column -> asDouble(column.get(i))).toList())
                    .toList()));
  }

  @AtBoundaries
  void fieldKeysAgreeAcrossDictionaries(int count) throws IOException {
    List<String> traces = Batches.traces(count);
    Worker worker = Batches.workerOn(traces);
    assertThat(
            new FieldKeys(Batches.names(worker), worker)
                .of(IntStream.range(0, count).toArray(), count))
        .isEqualTo(numbered(String.join("", traces).chars().boxed().toList()));
  }

  @AtBoundaries
  void partitionKeepsParentsApartAndMembersInOrder(int count) {
    int[] keys = new Random(count).ints(count, 0, 7).toArray();
    int border = count / 3;
    List<List<Integer>> expected =
        List.copyOf(
            IntStream.range(0, count)
                .boxed()
                .collect(
                    Collectors.groupingBy(
                        row -> List.of(row < border, keys[row]),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    PartitionOperator.Groups groups =
        new PartitionOperator()
            .partition(
                IntStream.range(0, count).toArray(), keys.clone(), new int[] {0, border, count});
    assertThat(membersOf(groups)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"1, 40", "2, 1", "2, 300", "3, 16384", "7, 5"})
  void sharedPartitionOrdersGroupsByTheirFirstMembers(int threadCount, int keyCount) {
    int count = 400_001;
    Random random = new Random(keyCount);
    // Later rows bring keys that no earlier range has, and the arrays are longer than their use.
    int[] keys =
        IntStream.range(0, count + 9)
            .map(i -> keyCount - 1 - random.nextInt(1 + (int) ((long) keyCount * i / (count + 9))))
            .toArray();
    // Consecutive rows, rows with gaps, and rows with one gap before the last.
    for (IntUnaryOperator rowAt :
        List.<IntUnaryOperator>of(i -> 7 + i, i -> 2 * i, i -> i < count - 1 ? i : i + 1)) {
      Map<Integer, List<Integer>> expected = new LinkedHashMap<>();
      for (int i = 0; i < count; i++) {
        expected.computeIfAbsent(keys[i], unused -> new ArrayList<>()).add(rowAt.applyAsInt(i));
      }
      int[] rows = IntStream.range(0, count + 9).map(rowAt).toArray();
      int[] tooMany = keys.clone();
      tooMany[count - 1] = 1 << 20;
      try (Threads threads = new Threads(threadCount)) {
        assertThat(SharedPartition.of(rows, tooMany, count, threads)).isNull();
        assertThat(membersOf(SharedPartition.of(rows, keys, count, threads)))
            .isEqualTo(List.copyOf(expected.values()));
      }
    }
  }

  private static List<List<Integer>> membersOf(PartitionOperator.Groups groups) {
    return IntStream.range(0, groups.bounds()[groups.bounds().length - 1])
        .mapToObj(
            g ->
                Arrays.stream(groups.members(), groups.starts()[g], groups.starts()[g + 1])
                    .boxed()
                    .toList())
        .toList();
  }

  @AtBoundaries
  void sortIsStableAndItsTopIsTheStartOfTheWhole(int count) {
    List<Long> values =
        Batches.mixed(count, 3).stream()
            .map(value -> value instanceof Long whole ? whole : null)
            .toList();
    for (boolean descending : new boolean[] {false, true}) {
      for (boolean nullsFirst : new boolean[] {false, true}) {
        Comparator<Long> order = descending ? Comparator.reverseOrder() : Comparator.naturalOrder();
        int[] expected =
            IntStream.range(0, count)
                .boxed()
                .sorted(
                    Comparator.comparing(
                        values::get,
                        nullsFirst ? Comparator.nullsFirst(order) : Comparator.nullsLast(order)))
                .mapToInt(Integer::intValue)
                .toArray();
        SortOperator sort =
            new SortOperator(List.of(new SortOrder(descending, nullsFirst)), new Cancellation(0))
                .by(Batches.vectorOf(values, dictionaries));
        for (int wanted : new int[] {Math.min(count, 10), count}) {
          int[] items = IntStream.range(0, count).toArray();
          sort.sortLeast(items, 0, count, wanted);
          assertThat(Arrays.copyOf(items, wanted)).isEqualTo(Arrays.copyOf(expected, wanted));
        }
      }
    }
  }

  @AtBoundaries
  void variantsAreEqualSequences(int count) throws IOException {
    List<String> traces = Batches.traces(count);
    Worker worker = Batches.workerOn(traces);
    VariantOperator operator = new VariantOperator(Batches.names(worker), worker);
    int[] variants =
        operator.ofRanges(worker.data().starts(Scope.TRACE, Scope.EVENT), 0, traces.size());
    assertThat(variants).isEqualTo(numbered(traces));
  }

  /** The names need codes of four bytes only from some block on, and one trace fills a window. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void variantsWithinOneLogAreEqualSequences(int threadCount) throws IOException {
    List<String> second = new ArrayList<>(TestLogs.randomTraces(9000));
    second.add(5000, "ab".repeat(5000));
    for (int i = 0; i < 6000; i++) {
      second.add("a" + (char) ('\u0100' + i % 300) + "b".repeat(i % 4));
    }
    List<String> first = List.of("cba", "", "c");
    Dataset data =
        new Dataset(List.of(TestLogs.of("a", first), TestLogs.of("b", second)), new Dictionaries());
    try (Threads threads = new Threads(threadCount)) {
      Worker worker =
          new Worker(
              data, Execution.start(List.of(), ZoneOffset.UTC, new Cancellation(0), threads));
      VariantOperator operator = new VariantOperator(Batches.names(worker), worker);
      int[] starts = data.starts(Scope.TRACE, Scope.EVENT);
      List<String> all = Stream.concat(first.stream(), second.stream()).toList();
      for (int from : new int[] {0, 3, 2, 4, 5003, all.size() - 1}) {
        int[] variants = operator.ofRanges(starts, from, all.size() - from);
        assertThat(numbered(IntStream.of(variants).boxed().toList()))
            .isEqualTo(numbered(all.subList(from, all.size())));
      }
    }
  }

  @AtBoundaries
  void directlyFollowsCountsNeighboursWithinTraces(int count) {
    DirectlyFollowsOperator graph = new DirectlyFollowsOperator(true);
    Map<List<Integer>, Long> expected = new HashMap<>();
    for (String trace : Batches.traces(count)) {
      graph.startTrace();
      int previous = DirectlyFollowsOperator.BOUNDARY;
      for (int i = 0; i < trace.length(); i++) {
        graph.add(trace.charAt(i), 1000L * i);
        expected.merge(List.of(previous, (int) trace.charAt(i)), 1L, Long::sum);
        previous = trace.charAt(i);
      }
      if (!trace.isEmpty()) {
        expected.merge(List.of(previous, DirectlyFollowsOperator.BOUNDARY), 1L, Long::sum);
      }
    }
    graph.interrupt();
    assertThat(
            graph.successions().stream()
                .collect(
                    Collectors.toMap(pair -> List.of(pair.from, pair.to), pair -> pair.count())))
        .isEqualTo(expected);
    assertThat(graph.successions())
        .allMatch(
            pair ->
                pair.from < 0
                    || pair.to < 0
                    || (pair.meanSeconds() == 1 && pair.medianSeconds() == 1));
  }

  @AtBoundaries
  void treeRowsPointToTheirParents(int count) {
    TreeRowOperator tree = new TreeRowOperator(List.of("root", "leaf"));
    for (long row = 1; row <= count; row++) {
      long parent = row - (row - 1) % 1000;
      tree.enter(row == parent ? 0 : 1);
      assertThat(Arrays.asList(tree.value(0), tree.value(1), tree.value(2)))
          .containsExactly(row == parent ? "root" : "leaf", row, row == parent ? null : parent);
    }
  }

  @AtBoundaries
  void aggregatesOfBatchesMergeIntoThatOfTheWhole(int count) {
    List<Long> values =
        LongStream.range(0, count).mapToObj(i -> i % 5 == 4 ? null : i * 7 % 1001).toList();
    LongSummaryStatistics all =
        values.stream().filter(Objects::nonNull).mapToLong(Long::longValue).summaryStatistics();
    Map<FunctionEntry.Aggregate, Object> expected =
        Map.of(
            Functions.COUNT, all.getCount(),
            Functions.SUM, (double) all.getSum(),
            Functions.AVG, all.getAverage(),
            Functions.MIN, all.getMin(),
            Functions.MAX, all.getMax());
    expected.forEach(
        (function, wanted) -> {
          Accumulator whole = function.code().create(Kinds.mask(Kinds.INT), dictionaries);
          Accumulator part = function.code().create(Kinds.mask(Kinds.INT), dictionaries);
          whole.reset(1);
          for (int from = 0; from < count; from += Rows.BATCH) {
            part.reset(2);
            part.add(
                new Vector[] {Batches.vectorOf(values, dictionaries)},
                new Runs(1).only(from, Math.min(count, from + Rows.BATCH), 1));
            whole.merge(0, part, 1);
          }
          Vector result = new Vector(1, dictionaries);
          whole.result(0, result, 0);
          assertThat(result.boxed(0))
              .as(function.name())
              .isEqualTo(count > 0 || function == Functions.COUNT ? wanted : null);
        });
  }
}
