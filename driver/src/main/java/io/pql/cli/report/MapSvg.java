package io.pql.cli.report;

import io.pql.cli.format.Amounts;
import io.pql.cli.report.MapLayout.Box;
import io.pql.cli.report.MapLayout.Point;
import io.pql.jdbc.ProcessMap;
import io.pql.jdbc.ProcessMap.Activity;
import io.pql.jdbc.ProcessMap.Succession;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Draws a process map. Thick and dark is frequent or, with times, slow. */
public final class MapSvg {
  /** The most paths that are laid out in reasonable time. */
  public static final int MOST_PATHS = 500;

  /** What the paths are labelled and weighted by. */
  enum Measure {
    FREQUENCY("#2f5d94"),
    TIME("#b4462f");

    final String colour;

    Measure(String colour) {
      this.colour = colour;
    }

    String label(Succession path) {
      return this == TIME ? timeOf(path) : Amounts.count(path.count());
    }

    double of(Succession path) {
      return this == FREQUENCY
          ? (double) path.count()
          : path.medianSeconds() > 0 ? path.medianSeconds() : 0;
    }
  }

  private final ProcessMap map;
  private final MapLayout layout;
  private final Markup out;

  MapSvg(ProcessMap map, Markup out) {
    this.map = map;
    this.layout = MapLayout.of(map);
    this.out = out;
  }

  /** A file with the map alone, and a caption under it. */
  public static void write(ProcessMap map, boolean times, String caption, Writer out)
      throws IOException {
    Markup svg = new Markup().add("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    new MapSvg(map, svg)
        .draw(
            List.of(times ? Measure.TIME : Measure.FREQUENCY),
            caption + (times ? "; median times" : ""));
    out.write(svg.toString());
  }

  static String timeOf(Succession path) {
    return Double.isNaN(path.medianSeconds()) ? "" : Amounts.duration(path.medianSeconds());
  }

  /** Each measure is a group with its name as its class, for a page to show one of them. */
  void draw(List<Measure> measures, String caption) {
    double width = Math.max(layout.width(), caption.length() * 6.2 + 16);
    double height = layout.height() + (caption.isEmpty() ? 0 : 24);
    out.add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s\" height=\"%s\" viewBox=\"%s 0 %s"
            + " %s\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\""
            + " text-anchor=\"middle\" role=\"img\" aria-label=\"Process map\">\n",
        width, height, (layout.width() - width) / 2, width, height);
    out.add(
        "<rect x=\"%s\" width=\"%s\" height=\"%s\" fill=\"#fff\"/>\n",
        (layout.width() - width) / 2, width, height);
    terminal(layout.start(), "#5aa469", "start");
    terminal(layout.end(), "#c8584f", "end");
    for (Measure measure : measures) {
      out.add("<g class=\"%s\">\n", measure.name().toLowerCase(Locale.ROOT));
      double most = map.successions().stream().mapToDouble(measure::of).max().orElse(0);
      for (int i = layout.edges().size() - 1; i >= 0; i--) {
        MapLayout.Edge edge = layout.edges().get(i);
        line(edge, measure, most == 0 ? 0 : Math.sqrt(measure.of(edge.path()) / most));
      }
      layout.edges().forEach(edge -> label(edge, measure));
      long busiest = map.activities().stream().mapToLong(Activity::count).max().orElse(1);
      layout.nodes().forEach(node -> box(node, measure, busiest));
      out.add("</g>\n");
    }
    if (!caption.isEmpty()) {
      out.add(
          "<text x=\"%s\" y=\"%s\" font-size=\"11\" fill=\"#56616e\">%s</text>\n",
          layout.width() / 2, height - 10, caption);
    }
    out.add("</svg>\n");
  }

  private void terminal(Box box, String colour, String name) {
    out.add(
        "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" rx=\"%s\""
            + " fill=\"%s\"><title>%s</title></rect>\n",
        box.x(), box.y(), box.width(), box.height(), name.equals("start") ? 10 : 4, colour, name);
  }

  /** {@code strength} is from 0 to 1. */
  private void line(MapLayout.Edge edge, Measure measure, double strength) {
    List<Point> points = edge.points();
    Succession path = edge.path();
    Point tip = points.get(points.size() - 1);
    // Every path enters its box from above or from below.
    double down = points.get(0).y() < tip.y() ? 1 : -1;
    double thickness = 0.9 + 4.1 * strength;
    double head = 5 + thickness * 0.8;
    out.add("<g class=\"path\" opacity=\"%s\">", 0.5 + 0.5 * strength);
    out.add("<title>%s</title>", describe(path));
    out.add("<path fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"", measure.colour, thickness);
    out.add(path.from() == null || path.to() == null ? " stroke-dasharray=\"6 3\" d=\"" : " d=\"");
    for (int i = 0; i < points.size(); i++) {
      Point point = points.get(i);
      // The line stops at the base of its head.
      double y = tip.y() - down * Math.max(head - 1, down * (tip.y() - point.y()));
      out.add((i == 0 ? "M" : i == 1 ? "C" : " ") + "%s %s", point.x(), y);
    }
    out.add(
        "\"/><path fill=\"%s\" d=\"M%s %sl%s %sh%sz\"/></g>\n",
        measure.colour, tip.x(), tip.y(), -head * 0.6, -down * head, head * 1.2);
  }

  private static String describe(Succession path) {
    return Objects.toString(path.from(), "start")
        + " → "
        + Objects.toString(path.to(), "end")
        + ": "
        + Amounts.count(path.count(), "time")
        + (timeOf(path).isEmpty() ? "" : ", median " + timeOf(path));
  }

  private void label(MapLayout.Edge edge, Measure measure) {
    String text = measure.label(edge.path());
    Box box = edge.label();
    if (!text.isEmpty()) {
      out.add(
          "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" rx=\"4\" fill=\"#fff\""
              + " opacity=\".9\"/>",
          box.x(), box.y(), box.width(), box.height());
      out.add(
          "<text x=\"%s\" y=\"%s\" font-size=\"11\" fill=\"#26303b\">%s</text>\n",
          box.x() + box.width() / 2, box.y() + 11, text);
    }
  }

  private void box(MapLayout.Node node, Measure measure, long busiest) {
    Box box = node.box();
    Activity activity = node.activity();
    Succession loop = node.loop();
    double share = measure == Measure.TIME ? 0 : (double) activity.count() / busiest;
    boolean isDark = share > 0.66;
    out.add(
        "<g class=\"activity\" fill=\"%s\"><title>%s</title>",
        isDark ? "#fff" : "#17212b",
        activity.name()
            + ": "
            + Amounts.count(activity.count(), "event")
            + " in "
            + Amounts.count(activity.cases(), "case")
            + (loop == null ? "" : ". " + describe(loop)));
    out.add(
        "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" rx=\"6\" fill=\"%s\""
            + " stroke=\"#4a6f9c\"/>",
        box.x(),
        box.y(),
        box.width(),
        box.height(),
        isDark ? "#2f5d94" : share > 0.33 ? "#a9c4e4" : share > 0.1 ? "#d7e4f4" : "#f1f5fb");
    double middle = box.x() + box.width() / 2;
    double y = box.y() + 3;
    for (String line : node.lines()) {
      y += MapLayout.LINE_HEIGHT;
      out.add("<text x=\"%s\" y=\"%s\">%s</text>", middle, y, line);
    }
    out.add(
        "<text x=\"%s\" y=\"%s\" font-size=\"11\">%s</text></g>\n",
        middle,
        y + MapLayout.LINE_HEIGHT,
        Amounts.count(activity.count()) + (loop == null ? "" : " · ↻ " + measure.label(loop)));
  }
}
