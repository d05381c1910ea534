package io.pql.cli.report;

import static java.util.Objects.requireNonNull;

import io.pql.jdbc.ProcessMap.Succession;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** For each activity, the way to it from one end of the map whose rarest path is the least rare. */
final class Ways {
  private final Map<String, Succession> lastSteps = new HashMap<>();
  private final Function<Succession, @Nullable String> near;

  private Ways(
      List<Succession> paths,
      Function<Succession, @Nullable String> near,
      Function<Succession, @Nullable String> far) {
    this.near = near;
    Map<@Nullable String, List<Integer>> leaving = new HashMap<>();
    for (int i = 0; i < paths.size(); i++) {
      leaving.computeIfAbsent(near.apply(paths.get(i)), unused -> new ArrayList<>()).add(i);
    }
    Queue<Integer> busiest = new PriorityQueue<>(leaving.getOrDefault(null, List.of()));
    while (!busiest.isEmpty()) {
      Succession step = paths.get(busiest.remove());
      String reached = far.apply(step);
      if (reached != null && lastSteps.putIfAbsent(reached, step) == null) {
        busiest.addAll(leaving.getOrDefault(reached, List.of()));
      }
    }
  }

  /** The paths are the busiest first. */
  static Ways fromStart(List<Succession> paths) {
    return new Ways(paths, Succession::from, Succession::to);
  }

  static Ways toEnd(List<Succession> paths) {
    return new Ways(paths, Succession::to, Succession::from);
  }

  boolean has(Succession path) {
    return path.equals(lastSteps.get(path.to())) || path.equals(lastSteps.get(path.from()));
  }

  /** The steps that join an activity to that end, or to one that is connected. */
  List<Succession> to(@Nullable String activity, Set<String> connected) {
    List<Succession> steps = new ArrayList<>();
    for (String at = activity;
        at != null && !connected.contains(at);
        at = near.apply(steps.get(steps.size() - 1))) {
      steps.add(requireNonNull(lastSteps.get(at)));
    }
    return steps;
  }
}
