package io.pql.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pql.jdbc.ProcessMap;
import io.pql.jdbc.ProcessMap.Activity;
import io.pql.jdbc.ProcessMap.Succession;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class DetailTest {
  private static ProcessMap randomMap(Random random) {
    Map<List<String>, Long> paths = new LinkedHashMap<>();
    Map<String, Long> counts = new LinkedHashMap<>();
    for (int trace = 0; trace < 40; trace++) {
      String previous = null;
      for (int left = 1 + random.nextInt(8); left > 0; left--) {
        String activity = "a" + (int) Math.abs(random.nextGaussian() * 4);
        counts.merge(activity, 1L, Long::sum);
        paths.merge(Arrays.asList(previous, activity), 1L, Long::sum);
        previous = activity;
      }
      paths.merge(Arrays.asList(previous, null), 1L, Long::sum);
    }
    return new ProcessMap(
        counts.entrySet().stream()
            .map(each -> new Activity(each.getKey(), each.getValue(), 1))
            .toList(),
        paths.entrySet().stream()
            .map(
                each ->
                    new Succession(each.getKey().get(0), each.getKey().get(1), each.getValue(), 1))
            .toList());
  }

  private static Set<String> reached(
      ProcessMap map, Function<Succession, String> near, Function<Succession, String> far) {
    Set<String> reached = new HashSet<>();
    for (int round = 0; round < map.activities().size(); round++) {
      map.successions().stream()
          .filter(path -> near.apply(path) == null || reached.contains(near.apply(path)))
          .map(far)
          .filter(Objects::nonNull)
          .forEach(reached::add);
    }
    return reached;
  }

  private static long flow(ProcessMap map) {
    return map.successions().stream().mapToLong(Succession::count).sum();
  }

  @Test
  void everyLevelShowsItsShareAndHasNoDeadEnd() {
    for (int seed = 0; seed < 50; seed++) {
      ProcessMap whole = randomMap(new Random(seed));
      Detail detail = new Detail(whole);
      List<Succession> before = List.of();
      for (int percent = 0; percent <= 100; percent += 10) {
        ProcessMap map = detail.with(detail.pathsFor(percent));
        List<String> names = map.activities().stream().map(Activity::name).toList();
        assertThat(names).isNotEmpty();
        assertThat(reached(map, Succession::from, Succession::to)).hasSameElementsAs(names);
        assertThat(reached(map, Succession::to, Succession::from)).hasSameElementsAs(names);
        assertThat(flow(map) * 100).isGreaterThanOrEqualTo(percent * flow(whole));
        assertThat(map.successions().containsAll(before)).isTrue();
        before = map.successions();
      }
      assertThat(before).isEqualTo(whole.successions());
    }
  }

  @Test
  void everyActivityIsEnteredFromAboveAndNoBoxesOverlap() {
    for (int seed = 0; seed < 5; seed++) {
      Detail detail = new Detail(randomMap(new Random(seed)));
      MapLayout layout = MapLayout.of(detail.with(detail.readable()));
      for (MapLayout.Node node : layout.nodes()) {
        MapLayout.Box box = node.box();
        assertThat(layout.edges())
            .anyMatch(
                edge ->
                    node.activity().name().equals(edge.path().to())
                        && edge.points().get(0).y() < box.y());
        assertThat(layout.nodes())
            .filteredOn(
                other ->
                    other.box().x() < box.x() + box.width()
                        && box.x() < other.box().x() + other.box().width()
                        && other.box().y() < box.y() + box.height()
                        && box.y() < other.box().y() + other.box().height())
            .containsExactly(node);
      }
    }
  }
}
