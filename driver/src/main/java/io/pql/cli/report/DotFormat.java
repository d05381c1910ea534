package io.pql.cli.report;

import io.pql.cli.format.Text;
import io.pql.jdbc.ProcessMap;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** A process map in Graphviz's DOT. */
public final class DotFormat {
  private DotFormat() {}

  /** Above this, Graphviz takes minutes and its picture is a tangle. */
  public static final int MOST_DRAWABLE_PATHS = 300;

  /** With {@code times}, a path is labelled with its median time and not with its count. */
  public static void write(ProcessMap map, boolean times, Writer out) throws IOException {
    out.write(
        """
        digraph process {
          graph [bgcolor=white, nodesep=0.45, ranksep=0.3];
          node [shape=box, style="rounded,filled", fillcolor="#e8f0fa", color="#4a6f9c", fontname=Helvetica, fontsize=11];
          edge [color="#56616e", fontname=Helvetica, fontsize=10, arrowsize=0.7];
          start [label="", shape=circle, width=0.22, fillcolor="#5aa469", color="#3c7a49"];
          end [label="", shape=doublecircle, width=0.16, fillcolor="#c8584f", color="#963d36"];
        """);
    Map<String, String> ids = new HashMap<>();
    for (ProcessMap.Activity activity : map.activities()) {
      String id = "a" + ids.size();
      ids.put(activity.name(), id);
      out.write(
          "  " + id + " [label=\"" + escape(activity.name()) + "\\n" + activity.count() + "\"];\n");
    }
    long busiest =
        map.successions().stream().mapToLong(ProcessMap.Succession::count).max().orElse(1);
    for (ProcessMap.Succession edge : map.successions()) {
      out.write(
          String.format(
              Locale.ROOT,
              "  %s -> %s [label=\" %s\", penwidth=%.1f];\n",
              ids.getOrDefault(edge.from(), "start"),
              ids.getOrDefault(edge.to(), "end"),
              times ? MapSvg.timeOf(edge) : Long.toString(edge.count()),
              0.7 + 2.8 * edge.count() / busiest));
    }
    out.write("}\n");
  }

  /** Graphviz also reads backslash codes and HTML entities in a label. */
  private static String escape(String label) {
    return Text.forTerminal(label, false)
        .replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("&", "&amp;");
  }
}
