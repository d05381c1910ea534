package io.pql.cli.report;

import static java.util.Objects.requireNonNull;

import io.pql.cli.format.Amounts;
import io.pql.jdbc.ProcessMap;
import io.pql.jdbc.ProcessMap.Activity;
import io.pql.jdbc.ProcessMap.Succession;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * A map at each of its levels of detail. The paths come in by frequency, each with the busiest ways
 * that connect it to the start and the end. So every level holds the one before, has no dead end,
 * and shows only true counts. The flow is the sum of the counts of all paths.
 */
public final class Detail {
  /** The most paths at each stop of the report's slider. */
  private static final int[] STOPS = {8, 14, 22, 32, 50, 80, 125, 180};

  private static final int READABLE_PATHS = 32;
  private static final double READABLE_PERCENT = 95;
  private static final double READABLE_PATHS_PER_ACTIVITY = 2.5;

  private final ProcessMap map;
  private final List<Succession> order = new ArrayList<>();

  /** The numbers of paths at which the map is whole, ascending. */
  private final NavigableSet<Integer> sizes = new TreeSet<>(List.of(0));

  private final long[] flowOfFirst;

  public Detail(ProcessMap map) {
    this.map = map;
    List<Succession> paths =
        map.successions().stream()
            .sorted(Comparator.comparingLong(Succession::count).reversed())
            .toList();
    Ways fromStart = Ways.fromStart(paths);
    Ways toEnd = Ways.toEnd(paths);
    Set<Succession> shown = new LinkedHashSet<>();
    Set<String> connected = new HashSet<>();
    for (Succession path : paths) {
      List<Succession> added = new ArrayList<>(fromStart.to(path.from(), connected));
      added.add(path);
      added.addAll(toEnd.to(path.to(), connected));
      added.stream().map(Succession::to).filter(Objects::nonNull).forEach(connected::add);
      shown.addAll(added);
      sizes.add(shown.size());
    }
    order.addAll(shown);
    flowOfFirst = new long[order.size() + 1];
    for (int i = 0; i < order.size(); i++) {
      flowOfFirst[i + 1] = flowOfFirst[i] + order.get(i).count();
    }
  }

  /** The number of paths of the smallest map that shows so much of the flow. */
  public int pathsFor(double percent) {
    return sizes.stream()
        .filter(
            size -> size > 0 && flowOfFirst[size] * 100.0 >= percent * flowOfFirst[order.size()])
        .findFirst()
        .orElse(order.size());
  }

  private int atMost(int paths) {
    int size = requireNonNull(sizes.floor(paths));
    return size == 0 ? pathsFor(0) : size;
  }

  /** The numbers of paths that a slider offers. */
  SortedSet<Integer> stops() {
    return Arrays.stream(STOPS)
        .mapToObj(this::atMost)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The number of paths that a reader can take in: all of a small map. */
  public int readable() {
    int size = atMost(STOPS[0]);
    for (int stop : stops().headSet(READABLE_PATHS + 1)) {
      boolean isEnough = size >= pathsFor(READABLE_PERCENT) && order.size() > STOPS[2];
      boolean isTangle =
          stop > STOPS[1] && stop > READABLE_PATHS_PER_ACTIVITY * with(stop).activities().size();
      size = isEnough || isTangle ? size : stop;
    }
    return size;
  }

  /** The map with a number of paths that this class has given, in the order of the whole. */
  public ProcessMap with(int paths) {
    Set<Succession> shown = new HashSet<>(order.subList(0, paths));
    Set<String> names =
        shown.stream().map(Succession::to).filter(Objects::nonNull).collect(Collectors.toSet());
    List<Activity> activities =
        map.activities().stream().filter(activity -> names.contains(activity.name())).toList();
    return new ProcessMap(activities, map.successions().stream().filter(shown::contains).toList());
  }

  /** How much that map shows. */
  public String describe(int paths) {
    return Amounts.percent(flowOfFirst[paths], flowOfFirst[order.size()])
        + " of the flow: "
        + Amounts.count(with(paths).activities().size())
        + " of "
        + Amounts.count(map.activities().size(), "activity")
        + ", "
        + Amounts.count(paths)
        + " of "
        + Amounts.count(order.size(), "path");
  }
}
