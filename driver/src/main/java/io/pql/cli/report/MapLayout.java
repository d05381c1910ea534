package io.pql.cli.report;

import static java.util.Objects.requireNonNull;

import io.pql.cli.format.Amounts;
import io.pql.cli.format.Text;
import io.pql.jdbc.ProcessMap;
import io.pql.jdbc.ProcessMap.Activity;
import io.pql.jdbc.ProcessMap.Succession;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.LayerConstraint;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.alg.layered.options.SplineRoutingMode;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkShape;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.jspecify.annotations.Nullable;

/** Where the parts of a map go, by ELK's layered algorithm, with the main flow running down. */
record MapLayout(
    double width, double height, Box start, Box end, List<Node> nodes, List<Edge> edges) {
  static final int LINE_HEIGHT = 15;
  private static final double CHARACTER_WIDTH = 7.1;
  private static final int CHARACTERS_IN_LINE = 24;
  private static final int MOST_LINES = 3;
  private static final int TERMINAL_SIZE = 20;

  /** A rectangle, by its top left corner. */
  record Box(double x, double y, double width, double height) {
    static Box of(ElkShape shape) {
      return new Box(shape.getX(), shape.getY(), shape.getWidth(), shape.getHeight());
    }
  }

  /** A point of a curve. */
  record Point(double x, double y) {}

  /** An activity, with its name in lines and its path to itself, which is written in its box. */
  record Node(Activity activity, List<String> lines, @Nullable Succession loop, Box box) {}

  /** A path: the start of a curve, then control, control and end point for each of its pieces. */
  record Edge(Succession path, List<Point> points, Box label) {}

  static MapLayout of(ProcessMap map) {
    ElkNode graph = newGraph();
    ElkNode start = terminal(graph, LayerConstraint.FIRST_SEPARATE);
    ElkNode end = terminal(graph, LayerConstraint.LAST_SEPARATE);
    Map<String, Succession> loops = new HashMap<>();
    map.successions().stream()
        .filter(path -> Objects.equals(path.from(), path.to()))
        .forEach(path -> loops.put(requireNonNull(path.to()), path));
    Map<String, ElkNode> boxes = new HashMap<>();
    for (Activity activity : map.activities()) {
      List<String> lines = wrap(activity.name());
      ElkNode box = ElkGraphUtil.createNode(graph);
      double text = lines.stream().mapToDouble(MapLayout::widthOf).max().orElse(0);
      box.setDimensions(
          Math.max(loops.containsKey(activity.name()) ? 130 : 84, text + 22),
          (lines.size() + 1) * LINE_HEIGHT + 12.0);
      boxes.put(activity.name(), box);
    }
    List<Succession> paths =
        new ArrayList<>(
            map.successions().stream()
                .filter(path -> !Objects.equals(path.from(), path.to()))
                .sorted(Comparator.comparingLong(Succession::count).reversed())
                .toList());
    long busiest = paths.isEmpty() ? 1 : paths.get(0).count();
    Ways fromStart = Ways.fromStart(paths);
    paths.sort(Comparator.comparing(path -> !fromStart.has(path)));
    List<ElkEdge> lines = new ArrayList<>();
    for (Succession path : paths) {
      lines.add(
          connect(
              boxes.getOrDefault(path.from(), start),
              boxes.getOrDefault(path.to(), end),
              path,
              busiest));
    }
    new LayeredLayoutProvider().layout(graph, new NullElkProgressMonitor());
    List<Edge> edges = new ArrayList<>();
    for (int i = 0; i < paths.size(); i++) {
      edges.add(edgeOf(paths.get(i), lines.get(i), boxes.getOrDefault(paths.get(i).from(), start)));
    }
    List<Node> nodes =
        map.activities().stream()
            .map(
                activity ->
                    new Node(
                        activity,
                        wrap(activity.name()),
                        loops.get(activity.name()),
                        Box.of(requireNonNull(boxes.get(activity.name())))))
            .toList();
    return new MapLayout(
        graph.getWidth(), graph.getHeight(), Box.of(start), Box.of(end), nodes, edges);
  }

  private static ElkNode newGraph() {
    // This also tells ELK how to copy the defaults of its options.
    LayoutMetaDataService.getInstance();
    ElkNode graph = ElkGraphUtil.createGraph();
    graph.setProperty(LayeredOptions.DIRECTION, Direction.DOWN);
    graph.setProperty(LayeredOptions.EDGE_ROUTING, EdgeRouting.SPLINES);
    graph.setProperty(
        LayeredOptions.EDGE_ROUTING_SPLINES_MODE, SplineRoutingMode.CONSERVATIVE_SOFT);
    graph.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.NETWORK_SIMPLEX);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE, 22.0);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 10.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 16.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 3.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE, 16.0);
    return graph;
  }

  private static ElkNode terminal(ElkNode graph, LayerConstraint layer) {
    ElkNode node = ElkGraphUtil.createNode(graph);
    node.setDimensions(TERMINAL_SIZE, TERMINAL_SIZE);
    node.setProperty(LayeredOptions.LAYERING_LAYER_CONSTRAINT, layer);
    return node;
  }

  /**
   * The path that closes a circle runs up. So the ways from the start come first, and then the
   * busiest.
   */
  private static ElkEdge connect(ElkNode from, ElkNode to, Succession path, long busiest) {
    ElkEdge line =
        reaches(to, from)
            ? ElkGraphUtil.createSimpleEdge(to, from)
            : ElkGraphUtil.createSimpleEdge(from, to);
    int weight = 1 + (int) (20 * path.count() / busiest);
    line.setProperty(LayeredOptions.PRIORITY_STRAIGHTNESS, weight);
    line.setProperty(LayeredOptions.PRIORITY_SHORTNESS, weight);
    ElkLabel label = ElkGraphUtil.createLabel("label", line);
    label.setDimensions(
        6.2 * Math.max(Amounts.count(path.count()).length(), MapSvg.timeOf(path).length()) + 8, 14);
    label.setProperty(LayeredOptions.EDGE_LABELS_INLINE, true);
    return line;
  }

  private static boolean reaches(ElkNode from, ElkNode to) {
    Set<ElkNode> seen = new HashSet<>();
    Deque<ElkNode> open = new ArrayDeque<>(List.of(from));
    while (!open.isEmpty()) {
      ElkNode node = open.pop();
      if (seen.add(node)) {
        node.getOutgoingEdges().forEach(edge -> open.push((ElkNode) edge.getTargets().get(0)));
      }
    }
    return seen.contains(to);
  }

  private static Edge edgeOf(Succession path, ElkEdge line, ElkNode from) {
    ElkEdgeSection section = line.getSections().get(0);
    List<Point> points =
        new ArrayList<>(List.of(new Point(section.getStartX(), section.getStartY())));
    section.getBendPoints().forEach(bend -> points.add(new Point(bend.getX(), bend.getY())));
    do {
      points.add(new Point(section.getEndX(), section.getEndY()));
    } while (points.size() % 3 != 1);
    if (!line.getSources().get(0).equals(from)) {
      Collections.reverse(points);
    }
    return new Edge(path, points, Box.of(line.getLabels().get(0)));
  }

  /** A guess that holds for the usual sans-serif fonts, in which capitals are wider. */
  private static double widthOf(String line) {
    return CHARACTER_WIDTH
        * (Text.width(line) + 0.3 * line.chars().filter(Character::isUpperCase).count());
  }

  private static List<String> wrap(String name) {
    List<String> lines = new ArrayList<>();
    String rest = Text.forTerminal(name, false).strip();
    while (lines.size() < MOST_LINES - 1 && Text.width(rest) > CHARACTERS_IN_LINE) {
      int most = Text.fit(rest, CHARACTERS_IN_LINE + 2).length() - 1;
      int cut = most;
      while (cut > 0 && " _-+/".indexOf(rest.charAt(cut - 1)) < 0) {
        cut--;
      }
      if (cut == 0 && Text.width(rest) <= CHARACTERS_IN_LINE + 2) {
        break;
      }
      lines.add(rest.substring(0, cut == 0 ? most : cut).strip());
      rest = rest.substring(cut == 0 ? most : cut).strip();
    }
    lines.add(Text.fit(rest, CHARACTERS_IN_LINE + 2));
    return lines;
  }
}
